import type { Request, Response } from 'express';
import { type Card, type Listing, type Scope, SORTS } from '../../domain/catalog/listing.js';
import type { AttributeValue } from '../../domain/filters/attributes.js';
import { buildFacets, optionsOf } from '../../domain/filters/facets.js';
import { filterPath, type Selection, toggle } from '../../domain/filters/filter-path.js';
import type { Locale } from '../../domain/settings/locale.js';
import { paging } from '../../platform/paging.js';
import { slugify } from '../../platform/slug.js';
import { type Query, withQuery } from '../../platform/urls.js';
import type { Services } from '../../services/services.js';
import { pageNumber, queryText } from '../forms/request.js';

export type ListingServices = Pick<Services, 'attributes' | 'listings' | 'settings'>;

/** What a department, a category, `/products` or a search lists, and how its page is drawn. */
export interface ListingPage {
  /** Its canonical address without filters. */
  basePath: string;
  scope: Scope;
  /** Extends `catalog/listing.njk`. */
  view: string;
  /** The template needs at least a `title`. */
  locals: { title: string } & Record<string, unknown>;
  /** Parameters that every link keeps, such as a search's words. */
  query?: Query;
  /** Divides the results in their default order: a heading shows wherever this changes. */
  headingOf?(card: Card): string | undefined;
}

export interface ChosenFilters {
  selection: Selection;
  /** Filters that the address names and the shop does not have. */
  dropped: string[];
}

const OPTIONS_PER_PAGE = 200;

export function isAt(req: Request, path: string): boolean {
  return decodeURIComponent(req.path) === decodeURIComponent(path);
}

export function redirectKeepingQuery(req: Request, res: Response, path: string): void {
  res.redirect(301, path + req.url.replace(/^[^?]*/, ''));
}

/** `?options=brand` lists all of one type's options, for a type with more than the sidebar holds. */
function allOptions(
  services: ListingServices,
  req: Request,
  listing: Listing,
  selection: Selection,
): object | undefined {
  const type = services.attributes.current.types.find(({ slug }) => slug === queryText(req, 'options'));
  if (!type) return undefined;
  const find = queryText(req, 'find');
  const wanted = slugify(find, find);
  const options = optionsOf(type, listing.counts, selection).filter(({ value }) =>
    value.slug.includes(wanted),
  );
  const pages = paging(pageNumber(req), OPTIONS_PER_PAGE, options.length);
  return { type, find, options: options.slice(pages.offset, pages.offset + pages.pageSize), paging: pages };
}

/** Names the filters and the page, so that a shared link says what it shows. */
function fullTitle({ t, filterName }: Locale, title: string, selection: Selection, page: number): string {
  const filters = selection.map(filterName).join(', ');
  const named = filters ? t('{label}: {value}', { label: title, value: filters }) : title;
  return page > 1 ? t('{title}, page {page}', { title: named, page }) : named;
}

/** Draws a listing in the order and at the page that the request asks for. */
export async function showListing(
  services: ListingServices,
  req: Request,
  res: Response,
  { basePath, scope, view, locals, query, headingOf }: ListingPage,
  { selection, dropped }: ChosenFilters,
): Promise<void> {
  const sort = SORTS.find((known) => known === queryText(req, 'sort'));
  const { pageSize } = services.settings.shop;
  const listing = await services.listings.list({ scope, selection, sort, page: pageNumber(req), pageSize });

  const path = filterPath(basePath, selection);
  const kept = { ...query, sort };
  const search = withQuery('', kept);
  const links = {
    path,
    kept,
    unfiltered: basePath + search,
    toggle: (value: AttributeValue) => filterPath(basePath, toggle(selection, value)) + search,
    with: (changes: Query) => withQuery(path, { ...kept, ...changes }),
  };
  const isSearch = scope.kind === 'matches';
  const page = { ...locals, selection, dropped, sort, links, isSearch };
  const options = allOptions(services, req, listing, selection);
  if (options) return res.render('catalog/filter-options', { ...page, ...options });
  res.status(listing.paging.page > listing.paging.pageCount ? 404 : 200).render(view, {
    ...page,
    ...listing,
    fullTitle: fullTitle(services.settings.locale, locals.title, selection, listing.paging.page),
    canonical: withQuery(path, { ...query, page: listing.paging.page > 1 ? listing.paging.page : undefined }),
    noindex: isSearch || selection.length > 0,
    preview: listing.cards[0]?.picture,
    headings: headingOf && !sort ? listing.cards.map(headingOf) : [],
    facets: buildFacets(services.attributes.current, listing.counts, selection),
  });
}

/** Shows a listing without filters. A former slug or another spelling is redirected to its address. */
export async function showUnfiltered(
  services: ListingServices,
  req: Request,
  res: Response,
  page: ListingPage,
): Promise<void> {
  if (!isAt(req, page.basePath)) return redirectKeepingQuery(req, res, page.basePath);
  await showListing(services, req, res, page, { selection: [], dropped: [] });
}
