-- Null leaves the display to be guessed from the filter's name.
ALTER TABLE attribute_types ADD COLUMN display text CHECK (display IN ('list', 'swatches', 'grid'));

ALTER TABLE attribute_values
  -- Up to four colours, such as #000000/#ffffff. Null leaves them to be guessed from the name.
  ADD COLUMN swatch text CHECK (swatch ~ '^#[0-9a-f]{6}(/#[0-9a-f]{6}){0,3}$'),
  -- The colour that this shade is grouped under.
  ADD COLUMN group_id integer CHECK (group_id <> id),
  ADD UNIQUE (type_id, id),
  ADD CONSTRAINT attribute_values_group FOREIGN KEY (type_id, group_id)
    REFERENCES attribute_values (type_id, id) ON DELETE SET NULL (group_id);
CREATE INDEX attribute_values_by_group ON attribute_values (group_id) WHERE group_id IS NOT NULL;

CREATE FUNCTION check_group_depth() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM attribute_values WHERE id = NEW.group_id AND group_id IS NOT NULL)
     OR EXISTS (SELECT FROM attribute_values WHERE group_id = NEW.id) THEN
    RAISE check_violation USING MESSAGE = 'Groups of filter values are one level deep';
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER check_group_depth AFTER INSERT OR UPDATE OF group_id ON attribute_values FOR EACH ROW
WHEN (NEW.group_id IS NOT NULL) EXECUTE FUNCTION check_group_depth();
