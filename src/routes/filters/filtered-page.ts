import type { Request, Response } from 'express';
import {
  CATEGORY_FILTER,
  findCategoryValue,
  hasCategoryFilter,
} from '../../domain/filters/category-filter.js';
import type { FindValue } from '../../domain/filters/filter-path.js';
import { filterPath, MAX_FILTER_VALUES, parseFilters } from '../../domain/filters/filter-path.js';
import { findFormerRange } from '../../domain/filters/former-range.js';
import { parseOwnRange } from '../../domain/filters/own-range.js';
import { message } from '../../platform/translation.js';
import { HttpError, notFound } from '../../web/rendering/http-error.js';
import {
  isAt,
  type ListingPage,
  type ListingServices,
  redirectKeepingQuery,
  showListing,
} from '../../web/rendering/listing-page.js';

/** An address may name a stored value, a range of the shopper's own, or a category. */
function valueFinder(
  { attributes, navigation, settings }: ListingServices,
  { scope }: ListingPage,
): FindValue {
  const takesCategories = scope.kind !== 'categories' && hasCategoryFilter(attributes.current);
  return (typeSlug, valueSlug) => {
    const type = attributes.current.findType(typeSlug);
    const { digits } = settings.shop;
    const value =
      attributes.current.find(typeSlug, valueSlug) ??
      (type &&
        (parseOwnRange(type, valueSlug, digits) ??
          findFormerRange(attributes.current, type, valueSlug, digits)));
    const isCategory = takesCategories && typeSlug.toLowerCase() === CATEGORY_FILTER.slug;
    return value ?? (isCategory ? findCategoryValue(navigation.current, valueSlug) : undefined);
  };
}

/** Shows a listing with the filters in the address, or redirects to the one address that this selection has. */
export async function showFiltered(
  services: ListingServices,
  req: Request<{ filters: string[] }>,
  res: Response,
  page: ListingPage,
): Promise<void> {
  const filters = parseFilters(req.params.filters, valueFinder(services, page));
  if (filters.kind === 'malformed') throw notFound();
  if (filters.kind === 'too-many') {
    throw new HttpError(400, message('Choose at most {max} filters.', { max: MAX_FILTER_VALUES }));
  }
  const canonical = filterPath(page.basePath, filters.selection);
  // The page says which filters no longer exist, and after a redirect it would not know of them.
  if (filters.dropped.length === 0 && !isAt(req, canonical)) return redirectKeepingQuery(req, res, canonical);
  await showListing(services, req, res, page, filters);
}
