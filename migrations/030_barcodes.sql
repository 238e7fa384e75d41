ALTER TABLE variants ADD COLUMN barcode text NOT NULL DEFAULT '';
CREATE INDEX variants_by_barcode ON variants (ltrim(lower(barcode), '0') text_pattern_ops) WHERE barcode <> '';

-- A barcode begins with `##`, so that the start of a SKU never finds it: a maker's barcodes all begin alike.
-- Leading zeros are dropped, because a UPC and its EAN differ only by one.
CREATE FUNCTION barcode_lexeme(barcode text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN '##' || nullif(ltrim(sku_lexeme(barcode), '#0'), '');

CREATE OR REPLACE FUNCTION read_search_sources(ids integer[]) RETURNS SETOF search_sources LANGUAGE sql STABLE AS $$
  WITH RECURSIVE lineage (category_id, parent_id, name) AS (
    SELECT id, parent_id, name FROM categories
    WHERE id = ANY (ARRAY(SELECT DISTINCT category_id FROM product_categories WHERE product_id = ANY (ids)))
    UNION
    SELECT l.category_id, c.parent_id, c.name FROM lineage l JOIN categories c ON c.id = l.parent_id
  ), paths AS (
    SELECT jsonb_object_agg(category_id, names) AS by_category
    FROM (SELECT category_id, string_agg(name, ' ' ORDER BY name) AS names FROM lineage GROUP BY 1) named
  )
  SELECT p.id, search_words(p.name),
         search_words(left(concat_ws(' ',
           (SELECT string_agg((SELECT by_category FROM paths) ->> category_id::text, ' ')
            FROM product_categories WHERE product_id = p.id),
           (SELECT string_agg((SELECT name FROM attribute_values WHERE id = value_id), ' ')
            FROM (SELECT DISTINCT value_id FROM associations WHERE product_id = p.id) held),
           v.options, array_to_string(p.tags, ' ')), 20000)),
         -- A summary that was cut from the description adds nothing to it.
         search_words(left(CASE WHEN strpos(p.description_text, rtrim(p.summary, '…')) > 0 THEN p.description_text
                                ELSE p.summary || ' ' || p.description_text END, 50000)),
         concat_ws(' ', v.skus, v.barcodes)
  FROM products p,
  LATERAL (SELECT string_agg(sku_lexeme(sku) || ':1B', ' ') FILTER (WHERE sku <> '') AS skus,
                  string_agg(barcode_lexeme(barcode) || ':1B', ' ') FILTER (WHERE barcode <> '') AS barcodes,
                  string_agg(array_to_string(options, ' '), ' ') AS options
           FROM (SELECT sku, barcode, options FROM variants WHERE product_id = p.id ORDER BY id LIMIT 2500) own) v
  WHERE p.id = ANY (ids) AND p.published
$$;

CREATE OR REPLACE FUNCTION note_reworded_variants() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO stale_search (product_ids)
  SELECT array_agg(product_id)
  FROM (SELECT product_id FROM (TABLE changed UNION ALL TABLE earlier) sides
        GROUP BY id, product_id, sku, barcode, options HAVING count(*) = 1) reworded
  HAVING count(*) > 0;
  RETURN NULL;
END $$;
