-- The products that the owner has pinned to the top of a query's results, or hidden from them.
CREATE TABLE steered_products (
  query text NOT NULL,
  product_id integer NOT NULL REFERENCES products ON DELETE CASCADE,
  -- Its place among the pinned. Null hides it.
  position integer,
  PRIMARY KEY (query, product_id)
);
CREATE INDEX ON steered_products (product_id);

-- Queries that lead to a page of the shop instead of to results.
CREATE TABLE search_redirects (
  query text PRIMARY KEY,
  path text NOT NULL
);

CALL revise_on_change('steered_products', 'search_rules');
CALL revise_on_change('search_redirects', 'search_rules');
-- A process holds the rules by their stems, and knows which pinned products are for sale.
CALL revise_on_change('search_language', 'search_rules');
CREATE CONSTRAINT TRIGGER revise_search_rules AFTER UPDATE OF published ON products INITIALLY DEFERRED
FOR EACH ROW WHEN (OLD.published <> NEW.published) EXECUTE FUNCTION revise('search_rules');

-- How often a query's results led to a product's page, and to the cart. That may happen on a day when nobody typed
-- the query, and then `results` is null.
ALTER TABLE search_counts
  ADD opened integer NOT NULL DEFAULT 0,
  ADD added integer NOT NULL DEFAULT 0,
  ALTER results DROP NOT NULL;
