import { NAMELESS_OPTION } from '../../../domain/catalog/names.js';
import { headerMatcher } from '../columns.js';

/** The first name of each is the one that an export writes. */
export const SHOPIFY_HEADERS = {
  handle: 'Handle|URL handle',
  title: 'Title',
  body: 'Body (HTML)|Description|Body',
  vendor: 'Vendor',
  type: 'Type|Custom Product Type|Product Type',
  standardCategory: 'Product Category|Standardized Product Type|Standard Product Type',
  tags: 'Tags',
  published: 'Published|Published on online store',
  sku: 'Variant SKU|SKU',
  grams: 'Variant Grams|Weight value (grams)',
  tracker: 'Variant Inventory Tracker|Inventory tracker',
  quantity: 'Variant Inventory Qty|Inventory quantity|Variant Inventory Quantity|Available|On hand',
  policy: 'Variant Inventory Policy|Continue selling when out of stock|Inventory policy',
  price: 'Variant Price|Price',
  compareAt: 'Variant Compare At Price|Compare-at price',
  barcode: 'Variant Barcode|Barcode',
  image: 'Image Src|Product image URL',
  imagePosition: 'Image Position',
  imageAlt: 'Image Alt Text',
  variantImage: 'Variant Image|Variant image URL',
  status: 'Status',
  seoTitle: 'SEO Title',
  seoDescription: 'SEO Description',
  cost: 'Cost per item',
  contents: 'Unit Price Total Measure',
  contentsUnit: 'Unit Price Total Measure Unit',
  baseMeasure: 'Unit Price Base Measure',
  baseUnit: 'Unit Price Base Measure Unit',
  // The rest are this shop's own, for what Shopify's format lacks.
  summary: 'Summary',
  categories: 'Category Paths',
  attributes: 'Attributes',
  featuredOnFront: 'Featured On Front Page',
  featuredInDepartment: 'Featured In Department',
  reviews: 'Reviews Enabled',
  related: 'Related Handles',
  externalUrl: 'External URL',
  externalLabel: 'External Label',
  specifications: 'Specifications',
  outline: 'Shop Outline',
};

export type ShopifyField = keyof typeof SHOPIFY_HEADERS;

export const matchShopifyHeader = headerMatcher(SHOPIFY_HEADERS);

/** What Shopify calls the option and value of a product that has no options. */
export const NO_OPTION = { name: NAMELESS_OPTION, value: 'Default Title' };
