import type { Paging } from '../../platform/paging.js';
import type { Selection } from '../filters/filter-path.js';
import type { VariantFacts } from '../filters/product-facts.js';
import type { Picture } from '../pictures.js';

export const SORTS = ['price-asc', 'price-desc', 'newest', 'name', 'rating', 'popular'] as const;
export type Sort = (typeof SORTS)[number];

export const MAX_PAGE_SIZE = 120;

export type BrowsedScope = { kind: 'everything' } | { kind: 'categories'; categoryIds: readonly number[] };

/** What a listing holds before any filter. */
export type Scope = BrowsedScope | MatchScope;

/** The variants that a search's words name. Each list narrows a product's variants, unless it would leave none. */
export interface NamedVariants {
  /** Named outright, as by a SKU. */
  variantIds: readonly number[];
  /** Sets of filter values, the most telling first. */
  valueIds: readonly (readonly number[])[];
}

export interface MatchScope {
  kind: 'matches';
  /** Best first. */
  ids: Int32Array;
  /** For each id, a small number that never falls, and is the same for equally good matches. */
  ranks?: Int32Array;
  named?: NamedVariants;
  /** Set when the shopper has narrowed the search to these. */
  categoryIds?: readonly number[];
}

/** The variants of a product that pass the filters and that the search names. Its card stands for the first. */
export interface Choice {
  productId: number;
  variantIds: number[];
}

/** A published product as lists show it. It stands for one variant, whose prices, stock and picture it has. */
export interface Card {
  id: number;
  slug: string;
  name: string;
  summary: string;
  variantId: number;
  options: string[];
  /** Whether the shopper has no other variant to choose from. */
  isOnlyChoice: boolean;
  price: number;
  listPrice: number;
  contents?: string;
  weight?: number | null;
  /** The lowest of the 30 days before `price` began, if it has had another. */
  lowestPriorPrice?: number | null;
  /** Whether another variant that the card could stand for costs more. */
  priceVaries: boolean;
  inStock: boolean;
  onSale: boolean;
  featured: boolean;
  variantCount: number;
  /** In hundredths of a star. */
  rating: number;
  ratingCount: number;
  externalUrl: string | null;
  picture: Picture | null;
  /** The filter values that all its variants have. */
  sharedValueIds: number[];
  /** Empty for a product with one variant. */
  variants: VariantFacts[];
}

export interface ListingQuery {
  scope: Scope;
  selection: Selection;
  /** Unset: best match first for a search, and elsewhere what is in stock and featured first. */
  sort: Sort | undefined;
  page: number;
  pageSize: number;
}

/** For each assigned filter's id, the share of a listing's products that have it. Ticks do not change it. */
export type Coverage = ReadonlyMap<number, number>;

export interface Listing {
  cards: Card[];
  paging: Paging;
  /** By attribute value id. */
  counts: Int32Array;
  /** For a search, by category id: how many products pass the other filters. */
  categoryCounts: ReadonlyMap<number, number>;
  coverage: Coverage;
}
