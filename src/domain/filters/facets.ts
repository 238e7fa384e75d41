import type { Attributes, AttributeType, AttributeValue } from './attributes.js';
import type { Selection } from './filter-path.js';

export interface FacetOption {
  value: AttributeValue;
  count: number;
  ticked: boolean;
}

/** One type's filter options. */
export interface Facet {
  type: AttributeType;
  shown: FacetOption[];
  /** Behind "Show more". */
  folded: FacetOption[];
  /** When this exceeds the two lists, the rest are on the type's own page. */
  optionCount: number;
  hasTicks: boolean;
}

const SHOWN_OPTIONS = 8;
const LISTED_OPTIONS = 24;
/** Types past this many are only named, unless something in them is ticked. */
const LISTED_TYPES = 16;

/** In the owner's order. Options that give nothing are left out unless ticked. */
export function optionsOf(type: AttributeType, counts: Int32Array, selection: Selection): FacetOption[] {
  const options: FacetOption[] = [];
  for (const value of type.values) {
    const count = counts[value.id] ?? 0;
    const ticked = selection.includes(value);
    if (count > 0 || ticked) options.push({ value, count, ticked });
  }
  return options;
}

/** The ticked options and the `limit` largest others, in their given order. */
function largest(options: FacetOption[], limit: number): FacetOption[] {
  if (options.length <= limit) return options;
  const sizes = new Int32Array(options.map(({ count }) => count)).sort();
  const cutOff = sizes[sizes.length - limit] ?? 0;
  let places = limit - (sizes.length - 1 - sizes.lastIndexOf(cutOff));
  return options.filter(
    ({ count, ticked }) => ticked || count > cutOff || (count === cutOff && places-- > 0),
  );
}

export function buildFacets(attributes: Attributes, counts: Int32Array, selection: Selection): Facet[] {
  const facets: Facet[] = [];
  for (const type of attributes.types) {
    const hasTicks = selection.some((value) => value.type === type);
    const options = type.filterable || hasTicks ? optionsOf(type, counts, selection) : [];
    if (options.length === 0) continue;
    const isListed = hasTicks || type.field !== null || facets.length < LISTED_TYPES;
    const listed = isListed ? largest(options, LISTED_OPTIONS) : [];
    // Folding away one or two options would save no room.
    const shown = listed.length <= SHOWN_OPTIONS + 2 ? listed : largest(listed, SHOWN_OPTIONS);
    const folded = listed.filter((option) => !shown.includes(option));
    facets.push({ type, shown, folded, optionCount: options.length, hasTicks });
  }
  return facets;
}
