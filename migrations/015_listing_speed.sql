DROP INDEX listings_by_featured, listings_by_price, listings_by_name, listings_by_rating, listings_by_sales;

-- JSON for `ProductFacts` in src/domain/facet-index.ts. Only integers are written, so no setting changes it.
CREATE FUNCTION listing_facts(id integer, rating integer, category_ids integer[], shared_value_ids integer[],
                              variants listed_variant[]) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
  v record;
  described text[];
BEGIN
  FOREACH v IN ARRAY variants LOOP
    described := described || array_to_string(ARRAY[v.price, v.weight, v.stock, v.sale] || v.value_ids, ',', 'null');
  END LOOP;
  RETURN format('[%s,%s,[%s],[%s],[[%s]]]', id, rating, array_to_string(category_ids, ','),
                array_to_string(shared_value_ids, ','), array_to_string(described, '],['));
END $$;

ALTER TABLE listings
  -- Written once, so that a starting process need not wait for it to be worked out for every product.
  ADD facts text GENERATED ALWAYS AS (
    CASE WHEN live THEN listing_facts(product_id, rating, category_ids, shared_value_ids, variants) END) STORED,
  -- Null for a product in very many categories, since an index entry has a limited size.
  ADD few_category_ids integer[] GENERATED ALWAYS AS (
    CASE WHEN cardinality(category_ids) <= 64 THEN category_ids END) STORED;

-- No plan depends on these, and sampling them is most of the time that ANALYZE takes.
ALTER TABLE listings ALTER facts SET STATISTICS 0, ALTER variants SET STATISTICS 0,
                     ALTER few_category_ids SET STATISTICS 0;

-- With the categories in them, a category's page is found without visiting the rows that come before it.
CREATE INDEX listings_by_featured ON listings (featured DESC, product_id) INCLUDE (few_category_ids) WHERE live;
CREATE INDEX listings_by_price ON listings (min_price, product_id) INCLUDE (few_category_ids) WHERE live;
CREATE INDEX listings_by_age ON listings (product_id) INCLUDE (few_category_ids) WHERE live;
CREATE INDEX listings_by_name ON listings (name_key, product_id) INCLUDE (few_category_ids) WHERE live;
CREATE INDEX listings_by_rating ON listings (rating DESC, rating_count DESC, product_id)
  INCLUDE (few_category_ids) WHERE live;
CREATE INDEX listings_by_sales ON listings (units_sold DESC, product_id) INCLUDE (few_category_ids) WHERE live;

-- Only vacuumed pages are spared that visit, and by default a fifth of the rows must change first.
ALTER TABLE listings SET (autovacuum_vacuum_scale_factor = 0.01, autovacuum_vacuum_insert_scale_factor = 0.01);
