export const CATALOG_LIMITS = {
  label: 500,
  sku: 255,
  barcode: 255,
  seoText: 5_000,
  specifications: 20_000,
  url: 2_000,
  options: 10,
  variants: 2_500,
  categories: 100,
  categoryDepth: 10,
  attributeValues: 1_000,
  pictures: 250,
} as const;
