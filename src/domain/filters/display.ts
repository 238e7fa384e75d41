import { foldLatin } from '../../platform/slug.js';
import { inNameOrder, inSizeOrder, isSize } from './sizes.js';

export const DISPLAYS = ['list', 'swatches', 'grid'] as const;
export type Display = (typeof DISPLAYS)[number];

const COLOUR_FILTER =
  /\b(colou?r(s|ways?)?|shades?|couleurs?|coloris|teintes?|colores)\b|farben?\b|\bfarbton/;
const NOT_A_COLOUR = /\b(temp|render|depth|gamut|count|number|material|type|shape)/;
const SIZE_FILTER = /\b(sizes?|tailles?|pointures?|tallas?|tamanos?)\b|gr(o|oe)(ss|ß)en?\b/;
/** Enough to tell what a filter holds. */
const SAMPLE = 100;

export function guessDisplay(filterName: string): Display {
  const name = foldLatin(filterName).toLowerCase().replaceAll('_', ' ');
  if (SIZE_FILTER.test(name)) return 'grid';
  return COLOUR_FILTER.test(name) && !NOT_A_COLOUR.test(name) ? 'swatches' : 'list';
}

interface Positioned {
  name: string;
  position: number;
}

/** The first release stored the size 9.5 at position 950 and letter sizes below 0, which was no choice of the owner's. */
function isPlaced({ name, position }: Positioned): boolean {
  return position > 0 && position !== Math.round(Number.parseFloat(name.replace(',', '.')) * 100);
}

export function holdsSizes(values: readonly { name: string }[]): boolean {
  const sample = values.slice(0, SAMPLE);
  return sample.filter(({ name }) => isSize(name)).length * 2 > sample.length;
}

/**
 * Sizes go from small to large, and other values by name. An order set by hand, which numbers the values from 1, wins.
 * Values added since then come last, unless they are sizes and that order was the natural one.
 */
export function inShownOrder<Value extends Positioned>(values: readonly Value[], areSizes: boolean): Value[] {
  const natural = areSizes ? inSizeOrder(values) : inNameOrder(values);
  const placed = natural.filter(isPlaced);
  const byHand = placed.toSorted((a, b) => a.position - b.position);
  if (!byHand[0] || byHand[0].position >= 100) return natural;
  if (areSizes && byHand.every((value, at) => value === placed[at])) return natural;
  return [...byHand, ...natural.filter((value) => !isPlaced(value))];
}
