// Each product in the facet index has an entry: a run of numbers in one long array, found by its offset, the place
// where it starts. An entry has four parts:
//
// 1. A header, with the places below.
// 2. The product's category ids.
// 3. One block for every 32 variants. A block is its own length followed by pairs of numbers: a value's id, and a bit
//    for each variant that has the value. For a cotton shirt in red S and blue S, the pairs are:
//
//        cotton, EVERY_VARIANT    red, 0b01    S, 0b11    blue, 0b10
//
// 4. Each variant's id, weight and price. Variants are numbered from 0, in the order in which a card prefers them.

export const PRODUCT_ID = 0;
/** This and the next two are counted from the entry's start. */
export const ENTRY_LENGTH = 1;
export const CATEGORIES_END = 2;
export const BLOCKS_END = 3;
export const VARIANTS_IN_STOCK = 4;
export const FEATURED = 5;
export const RATING = 6;
export const RATING_COUNT = 7;
export const UNITS_SOLD = 8;
/** A wide number. */
export const NAME_PREFIX = 9;
export const HEADER_LENGTH = 11;

/** Takes the place of the product's id in an entry that an edit has made obsolete. */
export const REPLACED = 0;
/** No entry starts at 0, so an offset of 0 means that a product has none. */
export const FIRST_ENTRY = 1;

export const VARIANTS_PER_BLOCK = 32;
/** All 32 bits. Those past a block's last variant have only the product's shared values, so they change no count. */
export const EVERY_VARIANT = -1;

export const UNKNOWN_WEIGHT = -1;
const VARIANT_LENGTH = 4;

/** A wide number is one that may need more than 32 bits. It takes two places: how often it holds this, and the rest. */
export const WIDE_BASE = 2 ** 30;

export function wideNumberAt(entries: Int32Array, at: number): number {
  return (entries[at] as number) * WIDE_BASE + (entries[at + 1] as number);
}

export function categoryIdsOf(entries: Int32Array, offset: number): Int32Array {
  return entries.subarray(offset + HEADER_LENGTH, offset + (entries[offset + CATEGORIES_END] as number));
}

/** Where the pairs of each block start. They end `entries[start - 1]` places later. */
export function blocksOf(entries: Int32Array, offset: number): number[] {
  const starts: number[] = [];
  const end = offset + (entries[offset + BLOCKS_END] as number);
  for (
    let at = offset + (entries[offset + CATEGORIES_END] as number);
    at < end;
    at += 1 + (entries[at] as number)
  ) {
    starts.push(at + 1);
  }
  return starts;
}

/** A value comes once for each block that has it. */
export function valueIdsOf(entries: Int32Array, offset: number): number[] {
  const ids: number[] = [];
  for (const start of blocksOf(entries, offset)) {
    for (let at = start; at < start + (entries[start - 1] as number); at += 2)
      ids.push(entries[at] as number);
  }
  return ids;
}

export function variantCountOf(entries: Int32Array, offset: number): number {
  return (
    ((entries[offset + ENTRY_LENGTH] as number) - (entries[offset + BLOCKS_END] as number)) / VARIANT_LENGTH
  );
}

function variantAt(entries: Int32Array, offset: number, variant: number): number {
  return offset + (entries[offset + BLOCKS_END] as number) + variant * VARIANT_LENGTH;
}

export function variantIdOf(entries: Int32Array, offset: number, variant: number): number {
  return entries[variantAt(entries, offset, variant)] as number;
}

export function weightOf(entries: Int32Array, offset: number, variant: number): number | null {
  const weight = entries[variantAt(entries, offset, variant) + 1] as number;
  return weight === UNKNOWN_WEIGHT ? null : weight;
}

export function priceOf(entries: Int32Array, offset: number, variant: number): number {
  return wideNumberAt(entries, variantAt(entries, offset, variant) + 2);
}

export function isSoldOut(entries: Int32Array, offset: number, variant: number): boolean {
  return variant >= (entries[offset + VARIANTS_IN_STOCK] as number);
}

/** The lowest variant in a block's set of bits, counted from the block's first. */
export function firstVariantIn(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
