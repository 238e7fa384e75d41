-- `listings` is derived: one narrow row for each product, holding all that lists filter and sort by.
-- Triggers note which products a transaction touched and rewrite their rows as it commits, so the table
-- is right however the catalogue was changed.

CREATE TYPE listed_variant AS (price bigint, weight integer, stock integer, sale integer, value_ids integer[]);

CREATE TABLE listings (
  -- No foreign key: a deleted product stays as a row that is not live, which tells processes to drop it.
  product_id integer PRIMARY KEY,
  live boolean NOT NULL,
  featured boolean,
  name_key text COLLATE "C",
  min_price bigint,
  max_price bigint,
  -- What the cheapest variant costs when it is not on sale.
  list_price bigint,
  min_weight integer,
  max_weight integer,
  min_stock integer,
  max_stock integer,
  min_sale integer,
  max_sale integer,
  -- In hundredths of a star; 0 without ratings.
  rating integer,
  rating_count integer,
  units_sold integer,
  variant_count integer,
  category_ids integer[],
  -- Values that hold for the whole product, and those that hold for at least one variant.
  shared_value_ids integer[],
  value_ids integer[],
  variants listed_variant[],
  changed_in xid8 NOT NULL DEFAULT pg_current_xact_id()
);
CREATE INDEX listings_by_terms ON listings USING gin (category_ids, value_ids) WITH (fastupdate = off) WHERE live;
CREATE INDEX listings_by_featured ON listings (featured DESC, product_id) WHERE live;
CREATE INDEX listings_by_price ON listings (min_price, product_id) WHERE live;
CREATE INDEX listings_by_name ON listings (name_key, product_id) WHERE live;
CREATE INDEX listings_by_rating ON listings (rating DESC, rating_count DESC, product_id) WHERE live;
CREATE INDEX listings_by_sales ON listings (units_sold DESC, product_id) WHERE live;
CREATE INDEX listings_by_change ON listings (changed_in);

-- A new token makes every process read all listings again, as after a restore.
INSERT INTO revisions (subject) VALUES ('listings');

-- Rules that span tables. They wait for the commit, since a product is written in several statements.
CREATE FUNCTION check_products(ids integer[]) RETURNS void LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
  broken record;
BEGIN
  SELECT p.slug, rule INTO broken
  FROM products p,
  LATERAL (SELECT count(*) AS total, count(price) AS priced FROM variants WHERE product_id = p.id) v,
  LATERAL (SELECT count(*) AS total FROM product_categories WHERE product_id = p.id) c,
  LATERAL (SELECT CASE WHEN c.total = 0 THEN 'product_has_category'
                       WHEN v.total = 0 THEN 'product_has_variant'
                       WHEN p.published AND v.priced < v.total THEN 'published_product_has_prices'
                  END AS rule) r
  WHERE p.id = ANY (ids) AND rule IS NOT NULL;
  IF FOUND THEN
    RAISE check_violation USING CONSTRAINT = broken.rule,
      MESSAGE = format('Product %s breaks the rule %s', broken.slug, broken.rule);
  END IF;
END $$;

-- Sequential scans are off because a plan made while the tables are small is kept as an import fills them.
CREATE FUNCTION refresh_listings(ids integer[]) RETURNS void LANGUAGE plpgsql
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
  -- Locking first lets the statements below see what a concurrent edit of the same product committed.
  PERFORM FROM listings WHERE product_id = ANY (ids) ORDER BY product_id FOR UPDATE;
  PERFORM check_products(ids);

  UPDATE listings l SET live = false, changed_in = DEFAULT
  WHERE product_id = ANY (ids) AND live
    AND (SELECT published FROM products WHERE id = l.product_id) IS NOT TRUE;

  INSERT INTO listings AS l
  SELECT p.id, p.published, p.featured_in_department, lower(unaccent(left(p.name, 80))),
         v.min_price, v.max_price, v.list_price, v.min_weight, v.max_weight,
         v.min_stock, v.max_stock, v.min_sale, v.max_sale,
         coalesce(100 * s.rating_total::bigint / nullif(s.rating_count, 0), 0),
         coalesce(s.rating_count, 0), coalesce(s.units_sold, 0), v.total,
         ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1),
         coalesce(a.shared, '{}'), coalesce(a.every, '{}'), v.listed
  FROM products p
  LEFT JOIN LATERAL (SELECT * FROM product_scores WHERE product_id = p.id LIMIT 1) s ON true
  CROSS JOIN LATERAL (
    SELECT array_agg(value_id ORDER BY value_id) FILTER (WHERE variant_id IS NULL) AS shared,
           array_agg(DISTINCT value_id) AS every
    FROM associations WHERE product_id = p.id
  ) a
  CROSS JOIN LATERAL (
    SELECT count(*) AS total, min(current_price) AS min_price, max(current_price) AS max_price,
           (array_agg(price ORDER BY current_price, position, id))[1] AS list_price,
           min(weight) AS min_weight, max(weight) AS max_weight,
           min(in_stock) AS min_stock, max(in_stock) AS max_stock,
           min(on_sale) AS min_sale, max(on_sale) AS max_sale,
           array_agg(
             (current_price, weight, in_stock, on_sale,
              ARRAY(SELECT value_id FROM associations WHERE product_id = p.id AND variant_id = variants.id
                    ORDER BY 1))::listed_variant
             ORDER BY id) AS listed
    FROM variants,
    LATERAL (SELECT (stock IS DISTINCT FROM 0)::int AS in_stock, (sale_price IS NOT NULL)::int AS on_sale) flags
    WHERE product_id = p.id
  ) v
  WHERE p.id = ANY (ids)
  ORDER BY p.id
  ON CONFLICT (product_id) DO UPDATE
  SET (live, featured, name_key, min_price, max_price, list_price, min_weight, max_weight, min_stock, max_stock,
       min_sale, max_sale, rating, rating_count, units_sold, variant_count, category_ids, shared_value_ids,
       value_ids, variants, changed_in)
    = (excluded.live, excluded.featured, excluded.name_key, excluded.min_price, excluded.max_price,
       excluded.list_price, excluded.min_weight, excluded.max_weight, excluded.min_stock, excluded.max_stock,
       excluded.min_sale, excluded.max_sale, excluded.rating, excluded.rating_count, excluded.units_sold,
       excluded.variant_count, excluded.category_ids, excluded.shared_value_ids, excluded.value_ids,
       excluded.variants, excluded.changed_in)
  WHERE (l.live, l.featured, l.name_key, l.list_price, l.rating, l.rating_count, l.units_sold, l.category_ids,
         l.shared_value_ids, l.variants)
    IS DISTINCT FROM
        (excluded.live, excluded.featured, excluded.name_key, excluded.list_price, excluded.rating,
         excluded.rating_count, excluded.units_sold, excluded.category_ids, excluded.shared_value_ids,
         excluded.variants);
END $$;

-- Rows here never outlive the transaction that wrote them.
CREATE UNLOGGED TABLE stale_listings (
  noted_in xid8 NOT NULL DEFAULT pg_current_xact_id(),
  product_ids integer[] NOT NULL
);
CREATE INDEX stale_listings_by_transaction ON stale_listings (noted_in);

CREATE FUNCTION refresh_stale_listings() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
  ids integer[];
BEGIN
  WITH taken AS (DELETE FROM stale_listings WHERE noted_in = NEW.noted_in RETURNING product_ids)
  SELECT array_agg(DISTINCT id) INTO ids FROM taken, unnest(product_ids) id;
  IF ids IS NOT NULL THEN
    PERFORM refresh_listings(ids);
  END IF;
  RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER refresh_stale_listings AFTER INSERT ON stale_listings
INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refresh_stale_listings();

-- Arguments: the table that collects product ids, and the column that holds them in the changed table.
CREATE FUNCTION note_stale_products() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('INSERT INTO %I (product_ids) SELECT array_agg(DISTINCT %I) FROM %s HAVING count(*) > 0',
                 TG_ARGV[0], TG_ARGV[1],
                 CASE TG_OP WHEN 'UPDATE' THEN '(TABLE changed UNION ALL TABLE earlier) rows' ELSE 'changed' END);
  RETURN NULL;
END $$;

CREATE PROCEDURE note_changes(source regclass, id_column text, collector text) LANGUAGE plpgsql AS $$
DECLARE
  change record;
BEGIN
  FOR change IN VALUES ('insert', 'NEW TABLE changed'),
                       ('update', 'NEW TABLE changed OLD TABLE earlier'),
                       ('delete', 'OLD TABLE changed') LOOP
    EXECUTE format('CREATE TRIGGER %I AFTER %s ON %s REFERENCING %s
                    FOR EACH STATEMENT EXECUTE FUNCTION note_stale_products(%L, %L)',
                   collector || '_on_' || change.column1, change.column1, source, change.column2,
                   collector, id_column);
  END LOOP;
END $$;

CALL note_changes('products', 'id', 'stale_listings');
CALL note_changes('variants', 'product_id', 'stale_listings');
CALL note_changes('product_categories', 'product_id', 'stale_listings');
CALL note_changes('associations', 'product_id', 'stale_listings');
CALL note_changes('product_scores', 'product_id', 'stale_listings');
