-- A card stands for one variant, so a listing's order depends on its filters and no index can hold it. Pages are
-- sorted in the process instead, from `facts`, which now has the sort keys and each variant's id.

DROP INDEX listings_by_featured, listings_by_price, listings_by_age, listings_by_name, listings_by_rating,
           listings_by_sales;
ALTER TABLE listings RESET (autovacuum_vacuum_scale_factor, autovacuum_vacuum_insert_scale_factor);

ALTER TABLE listings ALTER facts DROP EXPRESSION;
DROP FUNCTION listing_facts;
ALTER TABLE listings
  DROP few_category_ids, DROP variants, DROP list_price,
  -- What a card stands for when nothing narrows the choice.
  ADD variant_id integer;
DROP TYPE listed_variant;

-- The first six bytes of a name, as a number that sorts as the name does.
CREATE FUNCTION name_prefix(name_key text) RETURNS bigint LANGUAGE sql STABLE
RETURN ('x' || rpad(left(encode(convert_to(name_key, 'UTF8'), 'hex'), 12), 12, '0'))::bit(48)::bigint;

-- Sequential scans are off because a plan made while the tables are small is kept as an import fills them.
CREATE OR REPLACE FUNCTION refresh_listings(ids integer[]) RETURNS void LANGUAGE plpgsql
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
  -- Locking first lets the statements below see what a concurrent edit of the same product committed.
  PERFORM FROM listings WHERE product_id = ANY (ids) ORDER BY product_id FOR UPDATE;
  PERFORM check_products(ids);

  UPDATE listings l SET live = false, facts = NULL, changed_in = DEFAULT
  WHERE product_id = ANY (ids) AND live
    AND (SELECT published FROM products WHERE id = l.product_id) IS NOT TRUE;

  INSERT INTO listings AS l (
    product_id, live, featured, name_key, min_price, max_price, min_weight, max_weight, min_stock, max_stock,
    min_sale, max_sale, rating, rating_count, units_sold, variant_count, variant_id, category_ids, shared_value_ids,
    value_ids, facts)
  SELECT p.id, p.published, p.featured_in_department, own.name_key, v.min_price, v.max_price, v.min_weight,
         v.max_weight, v.min_stock, v.max_stock, v.min_sale, v.max_sale, own.rating, own.rating_count,
         own.units_sold, v.total, v.first_id, own.category_ids, a.shared, a.every,
         -- JSON for `ProductFacts` in src/domain/filters/product-facts.ts.
         CASE WHEN p.published THEN
           format('[%s,[%s,%s,%s,%s,%s],[%s],[%s],[[%s]]]', p.id, p.featured_in_department::int, own.rating,
                  own.rating_count, own.units_sold, name_prefix(own.name_key),
                  array_to_string(own.category_ids, ','), array_to_string(a.shared, ','), v.facts)
         END
  FROM products p
  LEFT JOIN LATERAL (SELECT * FROM product_scores WHERE product_id = p.id LIMIT 1) s ON true
  CROSS JOIN LATERAL (
    SELECT lower(unaccent(left(p.name, 80))) AS name_key,
           coalesce(100 * s.rating_total::bigint / nullif(s.rating_count, 0), 0) AS rating,
           coalesce(s.rating_count, 0) AS rating_count, coalesce(s.units_sold, 0) AS units_sold,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1) AS category_ids
    OFFSET 0
  ) own
  CROSS JOIN LATERAL (
    SELECT coalesce(array_agg(value_id ORDER BY value_id) FILTER (WHERE variant_id IS NULL), '{}') AS shared,
           coalesce(array_agg(DISTINCT value_id), '{}') AS every
    FROM associations WHERE product_id = p.id
  ) a
  CROSS JOIN LATERAL (
    SELECT count(*) AS total, min(current_price) AS min_price, max(current_price) AS max_price,
           min(weight) AS min_weight, max(weight) AS max_weight,
           min(in_stock) AS min_stock, max(in_stock) AS max_stock,
           min(on_sale) AS min_sale, max(on_sale) AS max_sale,
           (array_agg(id ORDER BY in_stock DESC, current_price, position, id))[1] AS first_id,
           string_agg(
             array_to_string(
               ARRAY[id, current_price, weight, in_stock, on_sale]
               || ARRAY(SELECT value_id::bigint FROM associations
                        WHERE product_id = p.id AND variant_id = variants.id ORDER BY 1),
               ',', 'null'),
             '],[' ORDER BY in_stock DESC, current_price, position, id) AS facts
    FROM variants,
    LATERAL (SELECT (stock IS DISTINCT FROM 0)::int AS in_stock, (sale_price IS NOT NULL)::int AS on_sale) flags
    WHERE product_id = p.id
  ) v
  WHERE p.id = ANY (ids)
  ORDER BY p.id
  ON CONFLICT (product_id) DO UPDATE
  SET (live, featured, name_key, min_price, max_price, min_weight, max_weight, min_stock, max_stock, min_sale,
       max_sale, rating, rating_count, units_sold, variant_count, variant_id, category_ids, shared_value_ids,
       value_ids, facts, changed_in)
    = (excluded.live, excluded.featured, excluded.name_key, excluded.min_price, excluded.max_price,
       excluded.min_weight, excluded.max_weight, excluded.min_stock, excluded.max_stock, excluded.min_sale,
       excluded.max_sale, excluded.rating, excluded.rating_count, excluded.units_sold, excluded.variant_count,
       excluded.variant_id, excluded.category_ids, excluded.shared_value_ids, excluded.value_ids, excluded.facts,
       excluded.changed_in)
  -- A draft has no facts to tell whether it changed.
  WHERE NOT excluded.live OR (l.name_key, l.facts) IS DISTINCT FROM (excluded.name_key, excluded.facts);
END $$;

SELECT refresh_listings(array_agg(id)) FROM products GROUP BY id / 1000;
