import { groupBy } from '../../platform/group-by.js';
import { nameKey } from './names.js';
import type { StoredVariant } from './stored-product.js';

/** One value of one option, such as Red. `at` is the option's place among the product's. */
export interface OptionValue {
  at: number;
  value: string;
}

const valueAt = ({ options }: StoredVariant, at: number): string => nameKey(options[at] ?? '');

export function hasValue(variant: StoredVariant, { at, value }: OptionValue): boolean {
  return valueAt(variant, at) === nameKey(value);
}

/**
 * The option that the pictures go by, usually the colour: none of its values has two pictures.
 * Where several fit, the one with the fewest values, and then the fewest variants, explains them best.
 */
function picturedOption(
  variants: StoredVariant[],
): { at: number; pictures: Map<string, number | null> } | undefined {
  const pictured = variants.filter(({ pictureId }) => pictureId !== null);
  const fitting = (pictured[0]?.options ?? []).flatMap((_, at) => {
    const pictures = new Map(pictured.map((variant) => [valueAt(variant, at), variant.pictureId]));
    if (pictured.some((variant) => pictures.get(valueAt(variant, at)) !== variant.pictureId)) return [];
    return { at, pictures, reach: variants.filter((variant) => pictures.has(valueAt(variant, at))).length };
  });
  return fitting.sort((a, b) => a.pictures.size - b.pictures.size || a.reach - b.reach)[0];
}

/** A new size gets its own colour's picture, and a new colour gets none. */
export function inheritPictures(variants: StoredVariant[]): StoredVariant[] {
  const option = picturedOption(variants.filter(({ id }) => id !== 0));
  if (!option) return variants;
  return variants.map((variant) =>
    variant.id === 0 && variant.pictureId === null
      ? { ...variant, pictureId: option.pictures.get(valueAt(variant, option.at)) ?? null }
      : variant,
  );
}

/** For each picture that variants show, the value whose variants are exactly those, or null if there is none. */
export function valuesOfPictures(variants: StoredVariant[]): Map<number | null, OptionValue | null> {
  const showing = [...groupBy(variants, ({ pictureId }) => pictureId)];
  return new Map(
    showing.map(([id, [first]]) => {
      const values = (first?.options ?? []).map((value, at) => ({ at, value }));
      const own = values.find((value) => variants.every((v) => hasValue(v, value) === (v.pictureId === id)));
      return [id, own ?? null];
    }),
  );
}

/** Each picture leaves the variants that had it, and goes to those with its value. Of two for one value, the first wins. */
export function givePictures(
  variants: StoredVariant[],
  gifts: { pictureId: number; to: OptionValue | null }[],
): StoredVariant[] {
  return variants.map((variant) => {
    const given = gifts.find(({ to }) => to && hasValue(variant, to));
    const isTaken = gifts.some(({ pictureId }) => pictureId === variant.pictureId);
    return { ...variant, pictureId: given?.pictureId ?? (isTaken ? null : variant.pictureId) };
  });
}
