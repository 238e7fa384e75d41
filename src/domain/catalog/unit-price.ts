export type BaseUnit = 'kg' | 'l' | 'm';

/** Each unit's base, and how many of it make one of that. */
const UNITS = new Map<string, [BaseUnit, number]>([
  ['mg', ['kg', 1_000_000]],
  ['g', ['kg', 1000]],
  ['kg', ['kg', 1]],
  ['ml', ['l', 1000]],
  ['cl', ['l', 100]],
  ['l', ['l', 1]],
  ['mm', ['m', 1000]],
  ['cm', ['m', 100]],
  ['m', ['m', 1]],
]);

export const CONTENT_UNITS = [...UNITS.keys()];

/** `0,75L` becomes `0.75 l`. Undefined for anything else, and for `1,000 g`, which can be read in two ways. */
export function readContents(typed: string): string | undefined {
  const [, figure = '', unit = ''] =
    /^(\d{1,7}(?:[.,]\d{1,4})?)\s*([a-z]+)$/.exec(typed.trim().toLowerCase()) ?? [];
  const amount = Number(figure.replace(',', '.'));
  const isAmbiguous = /^[1-9]\d{0,2}(,\d{3}|\.000)$/.test(figure);
  return amount > 0 && UNITS.has(unit) && !isAmbiguous ? `${Number(amount.toFixed(4))} ${unit}` : undefined;
}

export function baseUnitOf(unit: string): BaseUnit | undefined {
  return UNITS.get(unit)?.[0];
}

/** What a kilogram, a litre or a metre costs. Undefined without contents. */
export function unitPriceOf({
  price,
  contents,
}: {
  price: number;
  contents?: string;
}): { amount: number; unit: BaseUnit } | undefined {
  const [figure, unit = ''] = contents?.split(' ') ?? [];
  const [base, parts = 1] = UNITS.get(unit) ?? [];
  return base && { amount: Math.round((price * parts) / Number(figure)), unit: base };
}
