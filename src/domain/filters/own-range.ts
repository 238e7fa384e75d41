import { fromDecimal, toDecimal } from '../../platform/money.js';
import type { AttributeType, AttributeValue } from './attributes.js';
import type { Bounds } from './history.js';

/** In minor units or grams. Both ends are included, and null leaves one open. */
export interface RangeEnds {
  least: number | null;
  most: number | null;
}

/** No stored value has this id. */
const OWN_RANGE_ID = 0;

export function takesOwnRange({ field }: AttributeType): boolean {
  return field === 'price' || field === 'weight';
}

export function isOwnRange({ id }: Pick<AttributeValue, 'id'>): boolean {
  return id === OWN_RANGE_ID;
}

/** `digits` are the currency's decimals. Weights are whole grams. */
export function decimalsOf({ field }: AttributeType, digits: number): number {
  return field === 'price' ? digits : 0;
}

export function endsOf({ lowerBound, upperBound }: Bounds): RangeEnds {
  return { least: lowerBound, most: upperBound === null ? null : upperBound - 1 };
}

/** A range that the shopper chose, as a filter value with a slug such as `12.50..80`. At least one end must be set. */
export function ownRange(type: AttributeType, ends: RangeEnds, digits: number): AttributeValue {
  const isReversed = ends.least !== null && ends.most !== null && ends.least > ends.most;
  const [least, most] = isReversed ? [ends.most, ends.least] : [ends.least, ends.most];
  const slug = [least, most]
    .map((end) => (end === null ? '' : toDecimal(end, decimalsOf(type, digits)).replace(/\.0+$/, '')))
    .join('..');
  return {
    id: OWN_RANGE_ID,
    type,
    typeId: type.id,
    slug,
    name: slug,
    order: type.values.length,
    swatch: null,
    groupId: null,
    lowerBound: least,
    upperBound: most === null ? null : most + 1,
  };
}

export function parseOwnRange(type: AttributeType, slug: string, digits: number): AttributeValue | undefined {
  const texts = slug.split('..');
  if (!takesOwnRange(type) || texts.length !== 2) return undefined;
  const [least = null, most = null] = texts.map((text) => fromDecimal(text, decimalsOf(type, digits)));
  const isRead = (least !== null || texts[0] === '') && (most !== null || texts[1] === '');
  return isRead && (least ?? most) !== null ? ownRange(type, { least, most }, digits) : undefined;
}
