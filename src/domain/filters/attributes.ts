import { type Addresses, addressesOf } from './addresses.js';
import { type Display, guessDisplay, holdsSizes, inShownOrder } from './display.js';
import type { FilterHistory } from './history.js';
import { guessColours, swatchOf } from './swatches.js';

export type RangeField = 'price' | 'weight' | 'stock' | 'sale' | 'rating';

export interface AttributeTypeRow {
  id: number;
  slug: string;
  name: string;
  /** Null for a type whose values are assigned to products and variants. */
  field: RangeField | null;
  filterable: boolean;
  /** The owner's choice, if there is one. */
  chosenDisplay?: Display | null;
}

export interface AttributeValueRow {
  id: number;
  typeId: number;
  slug: string;
  name: string;
  lowerBound: number | null;
  upperBound: number | null;
  position?: number;
  /** The owner's colours, such as `#000000/#ffffff`. */
  chosenSwatch?: string | null;
  groupId?: number | null;
}

export interface AttributeType extends AttributeTypeRow {
  display: Display;
  /** In the order to show them. */
  values: AttributeValue[];
}

export interface AttributeValue extends AttributeValueRow {
  type: AttributeType;
  /** Its place among the type's values. */
  order: number;
  /** A safe CSS `background`. */
  swatch: string | null;
  /** The value of the same filter that this shade is grouped under, which is in no group itself. */
  groupId: number | null;
}

/** A value as a listing offers it. */
export interface FacetOption {
  value: AttributeValue;
  count: number;
  ticked: boolean;
}

export interface Attributes extends Addresses<AttributeType, AttributeValue> {
  /** In the owner's order, as are each type's values. */
  types: AttributeType[];
  values: ReadonlyMap<number, AttributeValue>;
  /** The values of types that have a field. */
  ranges: AttributeValue[];
  maxValueId: number;
  /** The filter that imports call Brand, whatever its name is now. */
  brand: AttributeType | undefined;
  history: FilterHistory;
}

export interface AttributeRows extends FilterHistory {
  types: AttributeTypeRow[];
  values: AttributeValueRow[];
}

export function inRange({ lowerBound, upperBound }: AttributeValueRow, measure: number | null): boolean {
  if (measure === null) return false;
  return (lowerBound === null || lowerBound <= measure) && (upperBound === null || measure < upperBound);
}

const BRAND_NAMES = /^(brands?|marques?|marken?|marcas?|vendor|manufacturer|hersteller|fabricante?)$/i;

function addValues(type: AttributeType, rows: AttributeValueRow[], isBrand: boolean): void {
  const looks = [type.display, guessDisplay(type.name)];
  const own = rows.map((row) => ({ position: 0, groupId: null, ...row }));
  const ordered = type.field
    ? own
    : inShownOrder(own, looks.includes('grid') || (!isBrand && holdsSizes(own)));
  type.values = ordered.map((row, order) => {
    const colours =
      row.chosenSwatch?.split('/') ?? (looks.includes('swatches') ? guessColours(row.name) : []);
    return { ...row, type, order, swatch: swatchOf(colours) };
  });
}

export function buildAttributes(rows: AttributeRows): Attributes {
  const types = rows.types.map((row): AttributeType => {
    const display = row.field ? 'list' : (row.chosenDisplay ?? guessDisplay(row.name));
    return { ...row, display, values: [] };
  });
  const wasBrand = rows.formerTypes.find(({ slug }) => slug === 'brand');
  const brand =
    types.find(({ slug }) => slug === 'brand') ??
    types.find(({ id }) => id === wasBrand?.successorId) ??
    types.find(({ name }) => BRAND_NAMES.test(name));
  const rowsByType = new Map(types.map(({ id }): [number, AttributeValueRow[]] => [id, []]));
  for (const row of rows.values) rowsByType.get(row.typeId)?.push(row);
  for (const type of types) addValues(type, rowsByType.get(type.id) ?? [], type === brand);
  const values = new Map(types.flatMap((type) => type.values.map((value) => [value.id, value] as const)));
  const maxValueId = rows.values.reduce((max, { id }) => Math.max(max, id), 0);
  const ranges = types.flatMap((type) => (type.field ? type.values : []));
  const history = { formerTypes: rows.formerTypes, formerValues: rows.formerValues };
  return { types, values, ranges, maxValueId, brand, history, ...addressesOf(types, values, history) };
}
