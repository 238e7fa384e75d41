import type { Request, Response } from 'express';
import type { Card, Scope } from '../../domain/catalog/listing.js';
import type { Attributes, AttributeType, FacetOption } from '../../domain/filters/attributes.js';
import {
  CATEGORY_FILTER,
  categoryOptions,
  hasCategoryFilter,
  narrowByCategories,
} from '../../domain/filters/category-filter.js';
import { buildFacets, optionsNamed, optionsOf } from '../../domain/filters/facets.js';
import type { Selection } from '../../domain/filters/filter-path.js';
import type { Locale } from '../../domain/settings/locale.js';
import { type Paging, paging } from '../../platform/paging.js';
import { type Query, withQuery } from '../../platform/urls.js';
import type { Services } from '../../services/services.js';
import { REJECTED } from '../forms/form.js';
import { pageNumber, queryString, queryText, withChangedQuery } from '../forms/request.js';
import { readTypedRange, withTypedRange } from '../forms/typed-range.js';
import { followsTick, listingLinks, pageSizeLinks, readListingView } from './listing-links.js';

export type ListingServices = Pick<Services, 'attributes' | 'listings' | 'navigation' | 'settings'>;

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
  /** Other products, which are not counted. They fill a short listing up, unless it is filtered or sorted. */
  filler?: { scope: Scope; upTo: number };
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
  res.redirect(301, path + queryString(req));
}

/** The list may grow again, so the redirect is not permanent. */
function redirectToPage(req: Request, res: Response, page: number): void {
  res.redirect(302, withChangedQuery(req, req.path, { page: page > 1 ? page : undefined }));
}

/** `?options=brand` lists all of one type's options, for a type with more than the sidebar holds. */
function allOptions(
  req: Request,
  { types }: Attributes,
  optionsFor: (type: AttributeType, withShades: boolean) => FacetOption[],
): object | undefined {
  const type = [...types, CATEGORY_FILTER].find(({ slug }) => slug === queryText(req, 'options'));
  if (!type) return undefined;
  const find = queryText(req, 'find');
  const options = find ? optionsNamed(optionsFor(type, true), find) : optionsFor(type, false);
  const pages = paging(pageNumber(req), OPTIONS_PER_PAGE, options.length);
  return { type, find, options: options.slice(pages.offset, pages.offset + pages.pageSize), paging: pages };
}

/** Names the filters and the page, so that a shared link says what it shows. */
function fullTitle({ t, filterName }: Locale, title: string, selection: Selection, page: number): string {
  const filters = selection.map(filterName).join(', ');
  const named = filters ? t('{label}: {value}', { label: title, value: filters }) : title;
  return page > 1 ? t('{title}, page {page}', { title: named, page }) : named;
}

async function fillUp(
  { listings }: ListingServices,
  { total, pageSize }: Paging,
  { scope, upTo }: NonNullable<ListingPage['filler']>,
): Promise<Card[]> {
  const room = Math.min(upTo, pageSize) - total;
  if (room <= 0) return [];
  return (await listings.list({ scope, selection: [], sort: undefined, page: 1, pageSize: room })).cards;
}

/** Draws a listing in the order and at the page that the request asks for. */
export async function showListing(
  services: ListingServices,
  req: Request,
  res: Response,
  { basePath, scope, view, locals, query, filler, headingOf }: ListingPage,
  { selection, dropped }: ChosenFilters,
): Promise<void> {
  const { shop, locale } = services.settings;
  const [attributes, navigation] = [services.attributes.current, services.navigation.current];
  const { sort, size } = readListingView(req, shop.pageSize);
  const links = listingLinks(basePath, selection, { ...query, sort, size });
  const typed = readTypedRange(req, attributes);
  const ranged = typed && withTypedRange(selection, typed, shop.digits);
  if (ranged?.ok) return res.redirect(303, links.withSelection(ranged.value));

  const asked = { sort, page: pageNumber(req), pageSize: size ?? shop.pageSize };
  const listing = await services.listings.list({ ...narrowByCategories(scope, selection), ...asked });
  const categories = hasCategoryFilter(attributes)
    ? categoryOptions(navigation, listing.categoryCounts, selection)
    : [];

  const isSearch = scope.kind === 'matches';
  const values = { ...locals, selection, dropped, sort, links, isSearch };
  const options = allOptions(req, attributes, (type, withShades) =>
    type === CATEGORY_FILTER ? categories : optionsOf(type, listing.counts, selection, withShades),
  );
  if (options) return res.render('catalog/filter-options', { ...values, ...options });

  const { page, pageCount } = listing.paging;
  if (page > pageCount) return redirectToPage(req, res, pageCount);
  const cards = [...listing.cards];
  if (filler && !sort && selection.length === 0)
    cards.push(...(await fillUp(services, listing.paging, filler)));
  const pageQuery = { page: page > 1 ? page : undefined };
  res.status(ranged ? REJECTED : 200).render(view, {
    ...values,
    ...listing,
    cards,
    fullTitle: fullTitle(locale, locals.title, selection, page),
    canonical: withQuery(links.path, { ...query, ...(page > 1 && { size }), ...pageQuery }),
    sharePath: links.with(pageQuery),
    noindex: isSearch || selection.length > 0,
    preview: listing.cards[0]?.picture,
    headings: headingOf && !sort ? cards.map(headingOf) : [],
    facets: buildFacets(attributes, listing, selection, categories).map((facet) =>
      facet.type === typed?.type
        ? { ...facet, isOpen: true, ownEnds: typed.ends, rangeError: ranged?.message }
        : facet,
    ),
    pageSizes: pageSizeLinks(links, listing.paging, shop.pageSize),
    followsTick: Boolean(typed) || followsTick(req, basePath),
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
