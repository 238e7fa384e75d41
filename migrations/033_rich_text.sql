-- Empty while a description is plain text. `description` always holds its words, for themes and search.
ALTER TABLE departments ADD COLUMN description_html text NOT NULL DEFAULT '';
ALTER TABLE categories ADD COLUMN description_html text NOT NULL DEFAULT '';

-- The shop's own copies of other sites' pictures in descriptions and pages. The text keeps the original address.
CREATE TABLE copied_pictures (
  -- As the HTML has it, with `&` escaped.
  source text PRIMARY KEY,
  -- A row with neither a key nor a failure is waiting.
  key text,
  width integer,
  failure text
);
CREATE INDEX copied_pictures_waiting ON copied_pictures (source) WHERE key IS NULL AND failure IS NULL;

CALL hold_pictures('copied_pictures', 'key');
