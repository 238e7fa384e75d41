import type { Request } from 'express';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { nameKey } from '../../../domain/catalog/names.js';
import { sectionAt } from '../../../domain/catalog/sections.js';
import type { Attributes } from '../../../domain/filters/attributes.js';
import { withQuery } from '../../../platform/urls.js';
import {
  PRODUCT_STATUSES,
  type ProductQuery,
  SORT_COLUMNS,
  STOCK_LEVELS,
} from '../../../repositories/catalog/product-table.js';
import type { Services } from '../../../services/services.js';
import { parseId, queryText } from '../../../web/forms/request.js';

const MAX_SEARCH_LENGTH = 200;
const MAX_LISTED_BRANDS = 400;

const PARAMETERS = ['q', 'status', 'in', 'value', 'brand', 'tag', 'stock', 'sale', 'sort'] as const;

/** What the product table's address says about its list. */
export type Filters = Record<(typeof PARAMETERS)[number], string>;

const COLUMNS = [
  { name: 'name', label: 'Product', up: 'Name, A to Z', down: 'Name, Z to A' },
  { name: 'status', label: 'Status', up: 'Published first', down: 'Drafts first' },
  { name: 'category', label: 'Category', up: 'Category, A to Z', down: 'Category, Z to A' },
  { name: 'price', label: 'Price', up: 'Cheapest first', down: 'Dearest first', figure: true },
  { name: 'stock', label: 'Stock', up: 'Least stock first', down: 'Most stock first', figure: true },
];

/** For a phone, which shows no column headings. */
export const ORDERS = [
  { value: '', label: 'Newest first' },
  ...COLUMNS.flatMap(({ name, up, down }) => [
    { value: name, label: up },
    { value: `-${name}`, label: down },
  ]),
];

export function filtersOf(req: Request): Filters {
  const typed = PARAMETERS.map((name) => [
    name,
    queryText(req, name).slice(0, name === 'q' ? MAX_SEARCH_LENGTH : CATALOG_LIMITS.label),
  ]);
  return Object.fromEntries(typed);
}

/** A category or a brand that the shop no longer has matches nothing, so an action never reaches further than meant. */
export function queryOf(
  filters: Filters,
  { navigation, attributes }: Pick<Services, 'navigation' | 'attributes'>,
): ProductQuery {
  const brands = attributes.current.brand?.values ?? [];
  const column = SORT_COLUMNS.find((name) => name === filters.sort.replace(/^-/, ''));
  return {
    q: filters.q,
    status: PRODUCT_STATUSES.find((status) => status === filters.status),
    categoryIds: filters.in ? (sectionAt(navigation.current, filters.in)?.categoryIds ?? []) : undefined,
    valueId: parseId(filters.value),
    brandIds: filters.brand
      ? brands.filter(({ name }) => nameKey(name) === nameKey(filters.brand)).map(({ id }) => id)
      : undefined,
    tag: filters.tag,
    stock: STOCK_LEVELS.find((level) => level === filters.stock),
    onSale: ['yes', 'no'].includes(filters.sale) ? filters.sale === 'yes' : undefined,
    sort: column && { column, descending: filters.sort.startsWith('-') },
  };
}

/** Each heading sorts by its column, or turns the order round. */
export function sortableColumns(filters: Filters): object[] {
  return COLUMNS.map(({ name, label, figure }) => ({
    label,
    figure,
    href: withQuery('/admin/products', { ...filters, sort: filters.sort === name ? `-${name}` : name }),
    sorted: filters.sort === name ? 'ascending' : filters.sort === `-${name}` && 'descending',
  }));
}

/** Options for a select, `chosen` among them. Undefined when there are too many, and the name has to be typed. */
export function brandChoices(
  { brand }: Attributes,
  chosen: string,
): { value: string; label: string }[] | undefined {
  const names = brand?.values.map(({ name }) => name) ?? [];
  if (names.length > MAX_LISTED_BRANDS) return undefined;
  if (chosen && !names.includes(chosen)) names.unshift(chosen);
  return names.map((name) => ({ value: name, label: name }));
}
