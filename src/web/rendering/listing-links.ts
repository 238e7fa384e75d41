import type { Request } from 'express';
import { MAX_PAGE_SIZE, SORTS, type Sort } from '../../domain/catalog/listing.js';
import type { AttributeValue } from '../../domain/filters/attributes.js';
import { filterPath, type Selection, toggle } from '../../domain/filters/filter-path.js';
import { isOwnRange } from '../../domain/filters/own-range.js';
import type { Paging } from '../../platform/paging.js';
import { type Query, withQuery } from '../../platform/urls.js';
import { parseId, queryText, refererPath } from '../forms/request.js';

const OFFERED_PAGE_SIZES = [24, 48, 96];

/** How the shopper asked to see a listing. Each is unset when it is the shop's default. */
export interface ListingView {
  sort: Sort | undefined;
  size: number | undefined;
}

export interface ListingLinks {
  /** The listing's address with its filters, and no query. */
  path: string;
  /** The parameters that every link keeps. */
  kept: Query;
  unfiltered: string;
  withSelection(selection: Selection): string;
  /** Another listing, with the same filters and order. */
  at(basePath: string): string;
  toggle(value: AttributeValue): string;
  with(changes: Query): string;
}

export function readListingView(req: Request, usualSize: number): ListingView {
  const size = Math.min(parseId(queryText(req, 'size')) ?? usualSize, MAX_PAGE_SIZE);
  return {
    sort: SORTS.find((known) => known === queryText(req, 'sort')),
    size: size === usualSize ? undefined : size,
  };
}

export function listingLinks(basePath: string, selection: Selection, kept: Query): ListingLinks {
  const path = filterPath(basePath, selection);
  const search = withQuery('', kept);
  const withSelection = (other: Selection): string => filterPath(basePath, other) + search;
  return {
    path,
    kept,
    unfiltered: basePath + search,
    withSelection,
    at: (other) => filterPath(other, selection) + search,
    // A ready-made range takes the place of a typed one, so that it gives what its count says.
    toggle: (value) =>
      withSelection(
        toggle(
          selection.filter((other) => other === value || other.type !== value.type || !isOwnRange(other)),
          value,
        ),
      ),
    with: (changes) => withQuery(path, { ...kept, ...changes }),
  };
}

/** Sizes stop at the first that shows everything, so a short listing has only one. */
export function pageSizeLinks(
  links: ListingLinks,
  { pageSize, total }: Paging,
  usualSize: number,
): { size: number; path: string }[] {
  return [...new Set([usualSize, pageSize, ...OFFERED_PAGE_SIZES])]
    .sort((a, b) => a - b)
    .filter((size, at, sizes) => size <= pageSize || (sizes[at - 1] ?? 0) < total)
    .map((size) => ({ size, path: links.with({ size: size === usualSize ? undefined : size }) }));
}

/** Whether the shopper came from this same listing with other filters. Chips send no referrer, so it was a tick. */
export function followsTick(req: Request, basePath: string): boolean {
  const [path = '', query] = refererPath(req)?.split('?') ?? [];
  const isSameSearch = (new URLSearchParams(query).get('q') ?? '') === queryText(req, 'q');
  return isSameSearch && path !== req.path && path.split('/filter/')[0] === basePath;
}
