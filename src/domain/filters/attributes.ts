import { type FormerSlug, indexBySlug } from '../catalog/navigation.js';

export type RangeField = 'price' | 'weight' | 'stock' | 'sale' | 'rating';

export interface AttributeTypeRow {
  id: number;
  slug: string;
  name: string;
  /** Null for a type whose values are assigned to products and variants. */
  field: RangeField | null;
  filterable: boolean;
}

export interface AttributeValueRow {
  id: number;
  typeId: number;
  slug: string;
  name: string;
  lowerBound: number | null;
  upperBound: number | null;
}

export interface AttributeType extends AttributeTypeRow {
  values: AttributeValue[];
}

export interface AttributeValue extends AttributeValueRow {
  type: AttributeType;
  /** Its place among the type's values. */
  order: number;
}

export interface Attributes {
  /** In the owner's order, as are each type's values. */
  types: AttributeType[];
  values: ReadonlyMap<number, AttributeValue>;
  /** The values of types that have a field. */
  ranges: AttributeValue[];
  maxValueId: number;
  /** Finds a value by its slug, else by a slug it used to have, else by its id. */
  find(typeSlug: string, valueSlug: string): AttributeValue | undefined;
}

export interface AttributeRows {
  types: AttributeTypeRow[];
  values: AttributeValueRow[];
  formerTypes: FormerSlug[];
  formerValues: FormerSlug[];
}

export function inRange({ lowerBound, upperBound }: AttributeValueRow, measure: number | null): boolean {
  if (measure === null) return false;
  return (lowerBound === null || lowerBound <= measure) && (upperBound === null || measure < upperBound);
}

/** The ranges that only one of the two lists has with these very bounds. */
export function differingRanges(one: AttributeValue[], other: AttributeValue[]): AttributeValue[] {
  if (one === other) return [];
  const key = ({ id, typeId, lowerBound, upperBound }: AttributeValue): string =>
    [id, typeId, lowerBound, upperBound].join();
  const [inOne, inOther] = [new Set(one.map(key)), new Set(other.map(key))];
  return [...one, ...other].filter((range) => inOne.has(key(range)) !== inOther.has(key(range)));
}

export function buildAttributes(rows: AttributeRows): Attributes {
  const typesById = new Map<number, AttributeType>(rows.types.map((row) => [row.id, { ...row, values: [] }]));
  const values = new Map<number, AttributeValue>();
  let maxValueId = 0;
  for (const row of rows.values) {
    const type = typesById.get(row.typeId);
    if (!type) continue;
    const value = { ...row, type, order: type.values.length };
    type.values.push(value);
    values.set(value.id, value);
    maxValueId = Math.max(maxValueId, value.id);
  }

  const types = [...typesById.values()];
  const typesBySlug = indexBySlug(typesById, rows.formerTypes);
  const valuesBySlug = new Map(
    types.map((type) => [type, indexBySlug(new Map(type.values.map((v) => [v.id, v])), rows.formerValues)]),
  );

  function find(typeSlug: string, valueSlug: string): AttributeValue | undefined {
    const type = typesBySlug.get(typeSlug.toLowerCase());
    if (!type) return undefined;
    const bySlug = valuesBySlug.get(type)?.get(valueSlug.toLowerCase());
    const value = bySlug ?? (/^\d+$/.test(valueSlug) ? values.get(Number(valueSlug)) : undefined);
    return value?.type === type ? value : undefined;
  }

  const ranges = types.flatMap((type) => (type.field ? type.values : []));
  return { types, values, ranges, maxValueId, find };
}
