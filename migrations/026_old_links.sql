-- What a link needs in order to lead somewhere useful once its department, category or product has gone.
-- Triggers write all of it, so it holds however the row went. `former_slugs` points at these rows by their old ids.

CREATE TABLE removed_sections (
  -- The name of the table that it was in.
  kind text NOT NULL CHECK (kind IN ('departments', 'categories')),
  id integer NOT NULL,
  slug text NOT NULL,
  name text NOT NULL,
  -- What it was merged into, or else what held it. That may since have gone too. Null is the whole shop.
  successor_kind text CHECK (successor_kind IN ('departments', 'categories')),
  successor_id integer,
  merged boolean NOT NULL DEFAULT false,
  PRIMARY KEY (kind, id)
);

-- The names that a section has had, each in the place where it stood, so that an import can still find it.
CREATE TABLE former_section_names (
  kind text NOT NULL CHECK (kind IN ('departments', 'categories')),
  target_id integer NOT NULL,
  name text NOT NULL,
  -- Null for a department.
  holder_kind text CHECK (holder_kind IN ('departments', 'categories')),
  holder_id integer,
  retired_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE NULLS NOT DISTINCT (kind, target_id, name, holder_kind, holder_id)
);

CREATE FUNCTION remember_section() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  above_kind text;
  above_id integer;
BEGIN
  IF TG_TABLE_NAME = 'categories' THEN
    above_kind := CASE WHEN OLD.parent_id IS NULL THEN 'departments' ELSE 'categories' END;
    above_id := coalesce(OLD.parent_id, OLD.department_id);
  END IF;
  INSERT INTO former_section_names (kind, target_id, name, holder_kind, holder_id)
  VALUES (TG_TABLE_NAME, OLD.id, OLD.name, above_kind, above_id)
  ON CONFLICT (kind, target_id, name, holder_kind, holder_id) DO UPDATE SET retired_at = now();
  IF TG_OP = 'DELETE' THEN
    INSERT INTO removed_sections (kind, id, slug, name, successor_kind, successor_id)
    VALUES (TG_TABLE_NAME, OLD.id, OLD.slug, OLD.name, above_kind, above_id)
    ON CONFLICT DO NOTHING;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER remember_renamed AFTER UPDATE ON departments FOR EACH ROW
WHEN (OLD.name <> NEW.name) EXECUTE FUNCTION remember_section();
CREATE TRIGGER remember_renamed AFTER UPDATE ON categories FOR EACH ROW
WHEN (OLD.name <> NEW.name OR OLD.parent_id IS DISTINCT FROM NEW.parent_id
      OR (OLD.parent_id IS NULL AND OLD.department_id <> NEW.department_id))
EXECUTE FUNCTION remember_section();

CREATE TRIGGER remember_removed AFTER DELETE ON departments FOR EACH ROW EXECUTE FUNCTION remember_section();
CREATE TRIGGER remember_removed AFTER DELETE ON categories FOR EACH ROW EXECUTE FUNCTION remember_section();
CREATE TRIGGER keep_last_slug AFTER DELETE ON departments FOR EACH ROW EXECUTE FUNCTION keep_former_slug();
CREATE TRIGGER keep_last_slug AFTER DELETE ON categories FOR EACH ROW EXECUTE FUNCTION keep_former_slug();

-- A product as shoppers last saw it before it was unpublished or deleted. A draft that they never saw has no row.
-- The row means nothing while the product is published again.
CREATE TABLE withdrawn_products (
  product_id integer PRIMARY KEY,
  slug text NOT NULL,
  name text NOT NULL,
  category_ids integer[] NOT NULL
);

-- The categories come from `listings`, which keeps them until the commit, while a deletion has already cascaded.
CREATE FUNCTION remember_withdrawn_products() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
  INSERT INTO withdrawn_products (product_id, slug, name, category_ids)
  SELECT e.id, e.slug, e.name, coalesce((SELECT category_ids FROM listings WHERE product_id = e.id), '{}')
  FROM earlier e
  WHERE e.published AND (SELECT published FROM products WHERE id = e.id) IS NOT TRUE
  ON CONFLICT (product_id) DO UPDATE
  SET (slug, name, category_ids) = (excluded.slug, excluded.name, excluded.category_ids);

  IF TG_OP = 'DELETE' THEN
    INSERT INTO former_slugs (kind, slug, target_id)
    SELECT 'products', e.slug, e.id FROM earlier e
    WHERE (SELECT true FROM withdrawn_products WHERE product_id = e.id)
    ON CONFLICT (kind, slug, target_id) DO UPDATE SET retired_at = now();
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER remember_unpublished AFTER UPDATE ON products REFERENCING OLD TABLE earlier
FOR EACH STATEMENT EXECUTE FUNCTION remember_withdrawn_products();
CREATE TRIGGER remember_deleted AFTER DELETE ON products REFERENCING OLD TABLE earlier
FOR EACH STATEMENT EXECUTE FUNCTION remember_withdrawn_products();

-- Of today's drafts, only those that were ordered are known to have been on sale, and under which name.
INSERT INTO withdrawn_products (product_id, slug, name, category_ids)
SELECT DISTINCT ON (p.id) p.id, p.slug, line.name,
       ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1)
FROM products p JOIN order_lines line ON line.product_id = p.id
WHERE NOT p.published
ORDER BY p.id, line.id DESC;
