-- Keys that a row has let go of. A job later deletes the files of those that no other row holds.
CREATE TABLE released_pictures (
  key text PRIMARY KEY,
  released_at timestamptz NOT NULL DEFAULT now()
);

-- Argument: the column, or an expression over the row, that gives a picture's key.
CREATE FUNCTION release_picture() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  key_of_row text := format('SELECT %s FROM (SELECT ($1).*) holder', TG_ARGV[0]);
  old_key text;
  new_key text;
BEGIN
  EXECUTE key_of_row INTO old_key USING OLD;
  IF TG_OP = 'UPDATE' THEN
    EXECUTE key_of_row INTO new_key USING NEW;
  END IF;
  IF old_key IS NOT NULL AND old_key IS DISTINCT FROM new_key THEN
    INSERT INTO released_pictures (key) VALUES (old_key)
    ON CONFLICT (key) DO UPDATE SET released_at = now();
  END IF;
  RETURN NULL;
END $$;

-- Call this for every table that stores picture keys: its rows then keep their files, and release them.
CREATE PROCEDURE hold_pictures(source regclass, key_expression text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('CREATE TRIGGER release_picture AFTER UPDATE OR DELETE ON %s
                  FOR EACH ROW EXECUTE FUNCTION release_picture(%L)', source, key_expression);
END $$;

-- Those of `keys` that some row holds. The triggers themselves are the list of where to look.
CREATE FUNCTION held_pictures(keys text[]) RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
DECLARE
  holder record;
BEGIN
  FOR holder IN SELECT tgrelid::regclass AS source, convert_from(rtrim(tgargs, '\x00'), 'UTF8') AS key_expression
                FROM pg_trigger WHERE tgfoid = 'release_picture'::regproc LOOP
    RETURN QUERY EXECUTE format('SELECT %1$s FROM %2$s WHERE %1$s = ANY ($1)', holder.key_expression, holder.source)
    USING keys;
  END LOOP;
END $$;

CALL hold_pictures('pictures', 'key');
CALL hold_pictures('settings', $$value #>> '{logo,key}'$$);

-- The rows that the demo brought. A row that no longer contains `original` has been edited by the owner.
CREATE TABLE demo_rows (
  -- The table's name.
  kind text NOT NULL,
  row_id bigint NOT NULL,
  original jsonb NOT NULL,
  PRIMARY KEY (kind, row_id)
);
