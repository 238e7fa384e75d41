-- How many decimals the stored amounts of a currency have. A row is written when the shop first uses the
-- currency and never changes, because Node's own answer differs between its versions.
CREATE TABLE currencies (
  code text PRIMARY KEY,
  digits smallint NOT NULL CHECK (digits >= 0)
);
CALL revise_on_change('currencies', 'settings');
