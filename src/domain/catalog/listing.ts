import type { Paging } from '../../platform/paging.js';
import type { Selection } from '../filters/filter-path.js';
import type { Picture } from '../pictures.js';

export const SORTS = ['price-asc', 'price-desc', 'newest', 'name', 'rating', 'popular'] as const;
export type Sort = (typeof SORTS)[number];

/** What a listing holds before any filter. */
export type Scope =
  { kind: 'everything' } | { kind: 'categories'; categoryIds: readonly number[] } | MatchScope;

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
}

/** A published product as lists show it. */
export interface Card {
  id: number;
  slug: string;
  name: string;
  summary: string;
  /** Of the cheapest variant, as is `listPrice`. */
  price: number;
  listPrice: number;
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
}

export interface ListingQuery {
  scope: Scope;
  selection: Selection;
  /** Unset: best match first for a search, featured first elsewhere. */
  sort: Sort | undefined;
  page: number;
  pageSize: number;
}

export interface Listing {
  cards: Card[];
  paging: Paging;
  /** By attribute value id. */
  counts: Int32Array;
}
