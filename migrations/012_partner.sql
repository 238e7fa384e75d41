-- The last answer from Amazon, in one row. Its items are kept apart from `products` because their licence
-- ends within a day and forbids copying pictures, while a product is exported, wished for and stored for good.
CREATE TABLE partner_shelf (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  -- The marketplace, tag and keywords that were asked for. A shelf from other settings is never shown.
  search jsonb NOT NULL,
  items jsonb NOT NULL DEFAULT '[]',
  fetched_at timestamptz,
  -- Why the latest try failed. Null when it worked.
  problem text,
  tried_at timestamptz NOT NULL DEFAULT now()
);
