import { slugify } from '../../platform/slug.js';
import type { Message } from '../../platform/translation.js';
import type { Listing } from '../catalog/listing.js';
import { twinKey } from '../catalog/names.js';
import type { Attributes, AttributeType, FacetOption } from './attributes.js';
import { CATEGORY_FILTER } from './category-filter.js';
import type { Selection } from './filter-path.js';
import { isOwnRange, takesOwnRange } from './own-range.js';

/** One type's filter options. */
export interface Facet {
  type: AttributeType;
  shown: FacetOption[];
  /** Behind "Show more". */
  folded: FacetOption[];
  /** When this exceeds the two lists, the rest are on the type's own page. */
  optionCount: number;
  hasTicks: boolean;
  /** Whether it is drawn unfolded. */
  isOpen: boolean;
  /** Set when the shopper can type a range, with the ends that they have typed. */
  ownEnds?: string[];
  /** Why those ends could not be read. */
  rangeError?: Message;
}

const SHOWN_OPTIONS = 8;
const LISTED_OPTIONS = 24;
/** Types past this many are only named, unless something in them is ticked. */
const LISTED_TYPES = 16;
/** Types past this many are folded, unless most of the products have them. */
const OPEN_TYPES = 6;
const MOST = 0.5;

/** In the owner's order. Unless they are ticked, options that give nothing and shades of a colour are left out. */
export function optionsOf(
  type: AttributeType,
  counts: Int32Array,
  selection: Selection,
  withShades = false,
): FacetOption[] {
  const options: FacetOption[] = [];
  for (const value of type.values) {
    const count = counts[value.id] ?? 0;
    const ticked = selection.includes(value);
    if ((count > 0 && (withShades || value.groupId === null)) || ticked)
      options.push({ value, count, ticked });
  }
  return options;
}

/** The options whose name holds `text`, however that is spelt. */
export function optionsNamed(options: FacetOption[], text: string): FacetOption[] {
  const letters = (name: string): string => slugify(name, name).replaceAll('-', '');
  const [typed, twin] = [letters(text), letters(twinKey(text))];
  return options.filter(
    ({ value: { name } }) => letters(name).includes(typed) || letters(twinKey(name)).includes(twin),
  );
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

/** A grid is compact, and folding some of its sizes away would leave gaps in their order. */
function fold(type: AttributeType, listed: FacetOption[]): Pick<Facet, 'shown' | 'folded'> {
  // Folding away one or two options would save no room.
  const shown =
    type.display === 'grid' || listed.length <= SHOWN_OPTIONS + 2 ? listed : largest(listed, SHOWN_OPTIONS);
  return { shown, folded: listed.filter((option) => !shown.includes(option)) };
}

function ownEndsOf(type: AttributeType, selection: Selection): string[] | undefined {
  if (!takesOwnRange(type)) return undefined;
  return selection.find((value) => value.type === type && isOwnRange(value))?.slug.split('..') ?? ['', ''];
}

/** Filters that most of the listing's products have come first, in the owner's order. The rest go by how many do. */
export function buildFacets(
  attributes: Attributes,
  { cards, counts, coverage, paging }: Listing,
  selection: Selection,
  categories: FacetOption[],
): Facet[] {
  const share = (type: AttributeType): number =>
    type.field || type === CATEGORY_FILTER ? MOST : Math.min(coverage.get(type.id) ?? 0, MOST);
  const facets: Facet[] = [];
  for (const type of [CATEGORY_FILTER, ...attributes.types].sort((a, b) => share(b) - share(a))) {
    const hasTicks = selection.some((value) => value.type === type);
    if (!type.filterable && !hasTicks) continue;
    const options = type === CATEGORY_FILTER ? categories : optionsOf(type, counts, selection);
    const ownEnds = ownEndsOf(type, selection);
    // A range can be typed even in a shop that offers none, where there is something to measure.
    const isMeasured = type.field === 'price' || cards.some(({ weight }) => weight);
    const isTypedAlone = ownEnds && (hasTicks || (isMeasured && paging.total > 1));
    if (options.length === 0 && !isTypedAlone) continue;
    const isListed = hasTicks || type.field !== null || facets.length < LISTED_TYPES;
    const isOpen = hasTicks || (isListed && (share(type) === MOST || facets.length < OPEN_TYPES));
    const listed = isListed ? largest(options, LISTED_OPTIONS) : [];
    facets.push({ type, ...fold(type, listed), optionCount: options.length, hasTicks, isOpen, ownEnds });
  }
  return facets;
}
