-- The product table finds a tag in any case.
CREATE FUNCTION lower_each(texts text[]) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ARRAY(SELECT lower(each) FROM unnest(texts) each);

CREATE INDEX products_by_tag ON products USING gin (lower_each(tags)) WHERE tags <> '{}';
