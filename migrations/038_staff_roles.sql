ALTER TABLE staff
  DROP CONSTRAINT staff_role_check,
  ADD CONSTRAINT staff_role_check CHECK (role IN ('owner', 'catalog', 'orders', 'read-only', 'supplier'));

-- Without accents, and with plain apostrophes. Naming the dictionary lets an index use it.
CREATE FUNCTION plain_letters(source text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN unaccent('unaccent'::regdictionary, source);

DROP INDEX orders_by_buyer;
CREATE INDEX orders_by_buyer ON orders USING gin (plain_letters(buyer_name || ' ' || email::text) gin_trgm_ops);
