-- Search data is derived. Triggers rewrite it in the transaction that edits the catalogue.

-- Languages -------------------------------------------------------------------------------------------------

-- Each language's stemmer without its stop words, so that "trash can" and "The Who" can be asked for.
DO $$
DECLARE
  language text;
BEGIN
  FOR language IN SELECT cfgname FROM pg_ts_config
                  WHERE cfgnamespace = 'pg_catalog'::regnamespace
                    AND (cfgname = 'simple' OR cfgname || '_stem' IN (SELECT dictname FROM pg_ts_dict)) LOOP
    EXECUTE format('CREATE TEXT SEARCH DICTIONARY %I (TEMPLATE = %s)', 'shop_' || language,
                   CASE language WHEN 'simple' THEN 'simple' ELSE 'snowball, LANGUAGE = ' || language END);
    EXECUTE format('CREATE TEXT SEARCH CONFIGURATION %I (PARSER = default)', 'shop_' || language);
    EXECUTE format('ALTER TEXT SEARCH CONFIGURATION %1$I ADD MAPPING FOR asciiword, word WITH %1$I',
                   'shop_' || language);
    EXECUTE format('ALTER TEXT SEARCH CONFIGURATION %I ADD MAPPING FOR uint, numword WITH simple',
                   'shop_' || language);
  END LOOP;
END $$;

-- The language that documents are written in. While a change is under way, some are still in a former one.
CREATE TABLE search_language (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  name text NOT NULL,
  former text[] NOT NULL DEFAULT '{}'
);
INSERT INTO search_language (name) VALUES ('english');
CALL revise_on_change('search_language', 'search');

-- The lock lets reindexing wait for the transactions that have already read the old language.
CREATE FUNCTION held_search_config() RETURNS regconfig LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock_shared(hashtext('search_language'));
  RETURN (SELECT 'shop_' || name FROM search_language);
END $$;

CREATE FUNCTION follow_shop_language() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.value ->> 'locale' IS DISTINCT FROM coalesce(OLD.value ->> 'locale', 'en-US') THEN
    PERFORM graphile_worker.add_job('follow_search_language', queue_name => 'search_language');
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER follow_shop_language AFTER INSERT OR UPDATE ON settings FOR EACH ROW
WHEN (NEW.section = 'shop' AND NEW.value ? 'locale') EXECUTE FUNCTION follow_shop_language();

-- Text --------------------------------------------------------------------------------------------------------

-- Lower-case words without accents, between single spaces. Documents and queries both pass through here.
-- Letters are parted from digits, which frees `p` and `f` to keep 2.5 and 1/2 whole, as 2p5 and 1f2.
CREATE FUNCTION search_words(source text) RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
  words text := source;
BEGIN
  IF octet_length(words) > length(words) THEN
    words := regexp_replace(words, '[™®©\u00ad\u0591-\u05bd\u064b-\u0652]', '', 'g');
    words := unaccent(normalize(regexp_replace(words, '[¼-¾⅐-⅞]', ' \&', 'g'), NFKC));
    words := regexp_replace(translate(words, '⁄×ς', '/xσ'),
      '[\u0080-\u00bf\u05be\u060c\u061b\u061f\u0964\u0965\u2000-\u2bff\u3000-\u3004\u3008-\u303f\u30fb\ufe00-\ufeff\ufff0-\uffff\U0001f000-\U0001ffff]+',
      ' ', 'g');
    -- In scripts without spaces each character is a word, and a query is a phrase of them.
    words := regexp_replace(words,
      '[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\U00020000-\U0003ffff]',
      ' \& ', 'g');
    words := lower(words);
  ELSE
    words := lower(words COLLATE "C");
  END IF;
  IF strpos(words, '''s') > 0 THEN
    words := regexp_replace(words, '''s\M', 's', 'g');
  END IF;
  IF words ~ '[0-9]' THEN
    words := regexp_replace(words, '[0-9]+(?:[.,/][0-9]+)*', ' \& ', 'g');
    IF words ~ '[0-9][.,/][0-9]' THEN
      words := regexp_replace(words, '([0-9]),(?=[0-9]{3}\M)', '\1', 'g');
      words := regexp_replace(words, '([0-9])[.,](?=[0-9])', '\1p', 'g');
      words := regexp_replace(words, '([0-9])/(?=[0-9])', '\1f', 'g');
    END IF;
  END IF;
  -- A lone space is not matched, since each match has its cost.
  RETURN btrim(regexp_replace(words, '[\u0001-/:-`{-\u007f]{2,}|[\u0001-\u001f!-/:-`{-\u007f]', ' ', 'g'));
END $$;

-- Weights: A the name, B labels and SKUs, C the description. The gaps keep a phrase within one of them.
CREATE FUNCTION search_document(config regconfig, name text, labels text, description text, skus text)
RETURNS tsvector LANGUAGE sql IMMUTABLE
RETURN ts_delete(setweight(to_tsvector(config, name), 'A') || '_:3'::tsvector
                 || setweight(to_tsvector(config, labels), 'B') || '_:3'::tsvector
                 || setweight(to_tsvector(config, description), 'C'), '_') || skus::tsvector;

-- Vocabulary --------------------------------------------------------------------------------------------------

-- How many documents hold each word, and how many names do: one row of totals, and a row for each change since.
-- Appending makes no writer wait for another. A job folds the changes into the totals.
CREATE TABLE search_vocabulary (
  is_total boolean NOT NULL DEFAULT false,
  documents integer NOT NULL,
  words text[] NOT NULL,
  in_documents integer[] NOT NULL,
  in_names integer[] NOT NULL,
  changed_in xid8 NOT NULL DEFAULT pg_current_xact_id()
);
ALTER TABLE search_vocabulary ALTER words SET STORAGE EXTERNAL, ALTER in_documents SET STORAGE EXTERNAL,
                              ALTER in_names SET STORAGE EXTERNAL;
CREATE INDEX search_vocabulary_by_change ON search_vocabulary (changed_in);
INSERT INTO search_vocabulary VALUES (true, 0, '{}', '{}', '{}');

-- A document that came (1) or went (-1).
CREATE TYPE counted_text AS (change integer, name text, rest text);

CREATE FUNCTION count_words(texts counted_text[]) RETURNS void LANGUAGE plpgsql SET work_mem = '32MB' AS $$
BEGIN
  INSERT INTO search_vocabulary (documents, words, in_documents, in_names)
  SELECT (SELECT sum(change) FROM unnest(texts)), array_agg(word), array_agg(in_documents), array_agg(in_names)
  FROM (
    SELECT word COLLATE "C", sum(in_document)::int AS in_documents, sum(in_name)::int AS in_names
    FROM (
      SELECT word, change, 0
      FROM unnest(texts),
      LATERAL (SELECT DISTINCT unnest(string_to_array(name || ' ' || rest, ' ')) COLLATE "C" AS word) own
      UNION ALL
      SELECT unnest(string_to_array(name, ' ')), 0, change FROM unnest(texts)
    ) uses (word, in_document, in_name)
    GROUP BY 1
  ) counted
  WHERE (in_documents <> 0 OR in_names <> 0) AND octet_length(word) BETWEEN 1 AND 100
  HAVING count(*) > 0;
END $$;

-- Products ----------------------------------------------------------------------------------------------------

-- The words that each published product was indexed from, which tell what an edit took away.
CREATE TABLE search_sources (
  product_id integer PRIMARY KEY,
  name text NOT NULL,
  labels text NOT NULL,
  description text NOT NULL,
  skus text NOT NULL
);

-- Ranking reads every matching row several times, so rows are narrow and, where they fit a page, uncompressed.
CREATE TABLE search_documents (
  product_id integer PRIMARY KEY,
  name_length smallint NOT NULL,
  document tsvector NOT NULL
) WITH (toast_tuple_target = 8160, parallel_workers = 0);
CREATE INDEX search_documents_by_word ON search_documents USING gin (document);
CREATE INDEX search_documents_by_name ON search_documents USING gin (ts_filter(document, '{a}'));

-- A SKU is one lexeme: `#` and its letters and digits.
CREATE FUNCTION sku_lexeme(sku text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN '#' || nullif(regexp_replace(lower(left(sku, 255)), '[^a-z0-9\u00c0-\u1fff\u3040-\ud7af]+', '', 'g'), '');

CREATE FUNCTION read_search_sources(ids integer[]) RETURNS SETOF search_sources LANGUAGE sql STABLE AS $$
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
         coalesce(v.skus, '')
  FROM products p,
  LATERAL (SELECT string_agg(sku_lexeme(sku) || ':1B', ' ') FILTER (WHERE sku <> '') AS skus,
                  string_agg(array_to_string(options, ' '), ' ') AS options
           FROM (SELECT sku, options FROM variants WHERE product_id = p.id ORDER BY id LIMIT 2500) own) v
  WHERE p.id = ANY (ids) AND p.published
$$;

-- GIN's pending lists make a run of large batches cheap to write, but every search has to read through them.
-- A small edit empties them at once, an import when it ends, and a job after anything else.
CREATE FUNCTION settle_search_index() RETURNS bigint LANGUAGE sql
RETURN gin_clean_pending_list('search_documents_by_word') + gin_clean_pending_list('search_documents_by_name');

CREATE FUNCTION write_search_documents(ids integer[]) RETURNS void LANGUAGE plpgsql
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  config regconfig := held_search_config();
BEGIN
  DELETE FROM search_documents WHERE product_id = ANY (ids);
  INSERT INTO search_documents
  SELECT product_id, least(cardinality(string_to_array(name, ' ')), 1000),
         search_document(config, name, labels, description, skus)
  FROM search_sources WHERE product_id = ANY (ids);
  IF cardinality(ids) < 250 THEN
    PERFORM settle_search_index();
  END IF;
END $$;

CREATE FUNCTION refresh_search(ids integer[]) RETURNS void LANGUAGE plpgsql
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  changed integer[];
  texts counted_text[];
BEGIN
  WITH fresh AS MATERIALIZED (
    SELECT * FROM read_search_sources(ids)
  ), stored AS MATERIALIZED (
    SELECT * FROM search_sources WHERE product_id = ANY (ids)
  ), differing AS (
    SELECT product_id, stored AS old, fresh AS new FROM fresh FULL JOIN stored USING (product_id)
    WHERE fresh IS DISTINCT FROM stored
  ), removed AS (
    DELETE FROM search_sources WHERE product_id = ANY (ARRAY(SELECT product_id FROM differing WHERE new IS NULL))
  ), written AS (
    INSERT INTO search_sources SELECT (new).* FROM differing WHERE new IS NOT NULL
    ON CONFLICT (product_id) DO UPDATE
    SET (name, labels, description, skus) = (excluded.name, excluded.labels, excluded.description, excluded.skus)
  )
  SELECT array_agg(product_id), array_agg((change, name, rest)::counted_text) INTO changed, texts
  FROM differing,
  LATERAL (VALUES (-1, (old).name, (old).labels || ' ' || (old).description),
                  (1, (new).name, (new).labels || ' ' || (new).description)) sides (change, name, rest)
  WHERE name IS NOT NULL;
  IF changed IS NOT NULL THEN
    PERFORM count_words(texts), write_search_documents(changed);
  END IF;
END $$;

-- Rows here never outlive the transaction that wrote them.
CREATE UNLOGGED TABLE stale_search (LIKE stale_listings INCLUDING ALL);

CREATE FUNCTION refresh_stale_search() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
  ids integer[];
BEGIN
  WITH taken AS (DELETE FROM stale_search WHERE noted_in = NEW.noted_in RETURNING product_ids)
  SELECT array_agg(DISTINCT id) INTO ids FROM taken, unnest(product_ids) id;
  IF ids IS NULL THEN
    RETURN NULL;
  END IF;
  -- The same locks as `refresh_listings` takes, and for the same reason.
  PERFORM FROM listings WHERE product_id = ANY (ids) ORDER BY product_id FOR UPDATE;
  FOR place IN 1..cardinality(ids) BY 1000 LOOP
    PERFORM refresh_search(ids[place:place + 999]);
  END LOOP;
  RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER refresh_stale_search AFTER INSERT ON stale_search
INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refresh_stale_search();

CALL note_changes('products', 'id', 'stale_search');
CALL note_changes('variants', 'product_id', 'stale_search');
CALL note_changes('product_categories', 'product_id', 'stale_search');
CALL note_changes('associations', 'product_id', 'stale_search');

-- Most updates of these two change a price, the stock or a flag, and no word.
CREATE FUNCTION note_reworded_products() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO stale_search (product_ids)
  SELECT array_agg(id)
  FROM (SELECT id, name, summary, description_text, tags, published FROM changed
        EXCEPT SELECT id, name, summary, description_text, tags, published FROM earlier) reworded
  HAVING count(*) > 0;
  RETURN NULL;
END $$;

CREATE FUNCTION note_reworded_variants() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO stale_search (product_ids)
  SELECT array_agg(product_id)
  FROM (SELECT product_id FROM (TABLE changed UNION ALL TABLE earlier) sides
        GROUP BY id, product_id, sku, options HAVING count(*) = 1) reworded
  HAVING count(*) > 0;
  RETURN NULL;
END $$;

CREATE OR REPLACE TRIGGER stale_search_on_update AFTER UPDATE ON products
REFERENCING NEW TABLE changed OLD TABLE earlier FOR EACH STATEMENT EXECUTE FUNCTION note_reworded_products();
CREATE OR REPLACE TRIGGER stale_search_on_update AFTER UPDATE ON variants
REFERENCING NEW TABLE changed OLD TABLE earlier FOR EACH STATEMENT EXECUTE FUNCTION note_reworded_variants();

-- Locking what was renamed waits for transactions that are giving it to a product, so that none is missed.
CREATE FUNCTION note_renamed_value() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM FROM attribute_values WHERE id = NEW.id FOR UPDATE;
  INSERT INTO stale_search (product_ids)
  SELECT array_agg(product_id) FROM associations WHERE value_id = NEW.id HAVING count(*) > 0;
  RETURN NULL;
END $$;

CREATE FUNCTION note_renamed_category() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  family integer[] := ARRAY(
    WITH RECURSIVE below (id) AS (
      SELECT NEW.id UNION SELECT c.id FROM below JOIN categories c ON c.parent_id = below.id
    ) TABLE below);
BEGIN
  PERFORM FROM categories WHERE id = ANY (family) ORDER BY id FOR UPDATE;
  INSERT INTO stale_search (product_ids)
  SELECT array_agg(product_id) FROM product_categories WHERE category_id = ANY (family) HAVING count(*) > 0;
  RETURN NULL;
END $$;

CREATE TRIGGER note_renamed_value AFTER UPDATE OF name ON attribute_values FOR EACH ROW
WHEN (OLD.name <> NEW.name) EXECUTE FUNCTION note_renamed_value();
CREATE TRIGGER note_renamed_category AFTER UPDATE OF name, parent_id ON categories FOR EACH ROW
WHEN (OLD.name <> NEW.name OR OLD.parent_id IS DISTINCT FROM NEW.parent_id)
EXECUTE FUNCTION note_renamed_category();

-- Departments, categories and pages ---------------------------------------------------------------------------

CREATE TABLE search_entries (
  -- The table's name.
  kind text NOT NULL,
  id integer NOT NULL,
  name text NOT NULL,
  description text NOT NULL,
  document tsvector NOT NULL,
  PRIMARY KEY (kind, id)
);
CREATE INDEX search_entries_by_word ON search_entries USING gin (document) WITH (fastupdate = off);

-- Arguments: the columns that hold the name and the text. A row whose `published` is false has no entry.
-- Only pages add to the vocabulary, since a category's words come in with its published products.
CREATE FUNCTION refresh_search_entry() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  fields jsonb := to_jsonb(NEW);
  gone search_entries;
  added search_entries;
BEGIN
  DELETE FROM search_entries WHERE kind = TG_TABLE_NAME AND id = OLD.id RETURNING * INTO gone;
  IF TG_OP <> 'DELETE' AND fields ->> 'published' IS DISTINCT FROM 'false' THEN
    INSERT INTO search_entries
    SELECT TG_TABLE_NAME, NEW.id, name, description, search_document(held_search_config(), name, '', description, '')
    FROM search_words(fields ->> TG_ARGV[0]) name, search_words(left(fields ->> TG_ARGV[1], 100000)) description
    RETURNING * INTO added;
  END IF;
  IF TG_TABLE_NAME = 'pages' THEN
    PERFORM count_words(array_agg(side::counted_text))
    FROM (VALUES (-1, gone.name, gone.description), (1, added.name, added.description)) side
    WHERE column2 IS NOT NULL;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER refresh_search_entry AFTER INSERT OR DELETE OR UPDATE OF name, description ON departments
FOR EACH ROW EXECUTE FUNCTION refresh_search_entry('name', 'description');
CREATE TRIGGER refresh_search_entry AFTER INSERT OR DELETE OR UPDATE OF name, description ON categories
FOR EACH ROW EXECUTE FUNCTION refresh_search_entry('name', 'description');

-- Left to itself, the planner expects an early hit and reads the whole table for a word that is not there.
CREATE FUNCTION search_finds(query tsquery) RETURNS boolean LANGUAGE plpgsql STABLE
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
  RETURN EXISTS (SELECT FROM search_entries WHERE document @@ query)
      OR EXISTS (SELECT FROM search_documents WHERE document @@ query);
END $$;

-- What the owner sees and edits -------------------------------------------------------------------------------

-- Each phrase of a group finds the others.
CREATE TABLE synonyms (
  id integer GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
  phrases text[] NOT NULL CHECK (cardinality(phrases) >= 2)
);
CALL revise_on_change('synonyms', 'search');

-- Totals by day, with nothing about who searched.
CREATE TABLE search_counts (
  day date NOT NULL DEFAULT current_date,
  query text NOT NULL,
  searches integer NOT NULL,
  -- What the latest of them found.
  results integer NOT NULL,
  PRIMARY KEY (day, query)
);
