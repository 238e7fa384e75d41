import { ColumnList, column } from '../../platform/column-list.js';

// A column that is listed here is loaded, compared, inserted and updated. The stored value of one that a form
// or a file does not mention is kept.

export const PRODUCT_COLUMNS = new ColumnList({
  slug: column('slug', 'text', '', 'address'),
  name: column('name', 'text', '', 'name'),
  summary: column('summary', 'text', '', 'summary'),
  description: column('description', 'text', '', 'description'),
  descriptionText: column('description_text', 'text', '', 'description'),
  specifications: column('specifications', 'text', '', 'specifications'),
  seoTitle: column('seo_title', 'text', '', 'SEO title'),
  seoDescription: column('seo_description', 'text', '', 'SEO description'),
  tags: column<string[]>('tags', 'text[]', [], 'tags'),
  optionNames: column<string[]>('option_names', 'text[]', [], 'options'),
  published: column('published', 'boolean', true, 'published'),
  featuredOnFront: column('featured_on_front', 'boolean', false, 'featured'),
  featuredInDepartment: column('featured_in_department', 'boolean', false, 'featured'),
  reviewsEnabled: column('reviews_enabled', 'boolean', true, 'reviews'),
  externalUrl: column<string | null>('external_url', 'text', null, 'link'),
  externalLabel: column('external_label', 'text', '', 'link'),
});

export const VARIANT_COLUMNS = new ColumnList({
  sku: column('sku', 'text', '', 'SKU'),
  barcode: column('barcode', 'text', '', 'barcode'),
  /** One value for each of the product's `optionNames`. */
  options: column<string[]>('options', 'text[]', [], 'options'),
  /** Prices are in minor units. Only a draft may lack one. */
  price: column<number | null>('price', 'bigint', null, 'price'),
  salePrice: column<number | null>('sale_price', 'bigint', null, 'sale price'),
  cost: column<number | null>('cost', 'bigint', null, 'cost'),
  /** As `readContents` writes it, or empty. */
  contents: column('contents', 'text', '', 'contents'),
  /** In grams. */
  weight: column<number | null>('weight', 'int', null, 'weight'),
  /** Null when it is not tracked. */
  stock: column<number | null>('stock', 'int', null, 'stock'),
  pictureId: column<number | null>('picture_id', 'int', null, 'picture'),
  position: column('position', 'int', 0, 'order of variants'),
});

export type ProductFields = typeof PRODUCT_COLUMNS.initial;
export type VariantFields = typeof VARIANT_COLUMNS.initial;
