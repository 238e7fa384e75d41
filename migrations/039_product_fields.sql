ALTER TABLE products
  -- For search engines. Empty leaves it to the name and the summary.
  ADD seo_title text NOT NULL DEFAULT '',
  ADD seo_description text NOT NULL DEFAULT '',
  -- Lines such as `Brim: 6 cm`, which are shown and are no filters.
  ADD specifications text NOT NULL DEFAULT '';

ALTER TABLE variants
  -- What the shop pays for one. Shoppers never see it.
  ADD cost amount,
  -- Such as `750 ml`, from which the unit price follows. Empty shows none.
  ADD contents text NOT NULL DEFAULT '';
