-- Reading a document for each match is most of what a broad search costs. So the products that have a common
-- word are listed here, grouped by all that their rank depends on, and each group is ranked once.
CREATE TABLE search_word_lists (
  lexeme text COLLATE "C" NOT NULL,
  -- Stands in for the group's documents: the lexeme alone, in the fields where they have it.
  document tsvector NOT NULL,
  -- 0 when the word is not in the name.
  name_length smallint NOT NULL,
  product_ids integer[] NOT NULL
);
ALTER TABLE search_word_lists ALTER product_ids SET STORAGE EXTERNAL;
CREATE INDEX search_word_lists_by_lexeme ON search_word_lists (lexeme);
CALL revise_on_change('search_word_lists', 'word_lists');

-- Products whose documents were written or removed after the lists were made. A search reads their documents.
CREATE TABLE search_backlog (
  product_ids integer[] NOT NULL,
  size integer GENERATED ALWAYS AS (cardinality(product_ids)) STORED,
  noted_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CALL note_changes('search_documents', 'product_id', 'search_backlog');

INSERT INTO search_backlog (product_ids) SELECT array_agg(product_id) FROM search_documents HAVING count(*) > 0;
