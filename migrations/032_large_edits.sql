ALTER TABLE catalog_edits
  -- Of the changed products, those that came and those that went.
  ADD created integer NOT NULL DEFAULT 0,
  ADD deleted integer NOT NULL DEFAULT 0,
  -- What its amounts are in, once the shop has changed to a currency with other decimals.
  ADD former_currency text;
