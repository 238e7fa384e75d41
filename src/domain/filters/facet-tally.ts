import { IntList } from '../../platform/int-list.js';
import { type AttributeValue, inRange } from './attributes.js';
import type { FacetIndex, ProductList } from './facet-index.js';
import { groupByType, type Selection } from './filter-path.js';
import {
  BLOCKS_END,
  blocksOf,
  CATEGORIES_END,
  EVERY_VARIANT,
  firstVariantIn,
  PRODUCT_ID,
  priceOf,
  REPLACED,
  VARIANTS_PER_BLOCK,
  variantCountOf,
  weightOf,
} from './index-entry.js';
import { isOwnRange } from './own-range.js';
import { ProductSet } from './product-set.js';

/** Ticked types are numbered from 1, and all the other types share this number. */
const UNTICKED = 0;

/**
 * Reads products from the facet index, and counts for each filter value the products that have it and that pass the
 * ticks of every other type.
 *
 * Say that red and M are ticked. A red M variant passes both types, so it counts for all its values. A blue M variant
 * misses only the colour, so it counts for blue and nothing else. A blue S variant misses both, and counts for nothing.
 *
 * As in the index, a set of variants is a number with one bit for each variant of a block.
 */
export class FacetTally {
  /** The number of products for each value id. */
  readonly counts: Int32Array;
  /** The entries of the products that pass the whole selection. */
  readonly offsets: IntList;
  /** For each of those, the first of its variants that passes. */
  readonly variants: IntList;
  readonly #index: FacetIndex;
  readonly #entries: Int32Array;
  /** For each value id, the number of its type. */
  readonly #typeOf: Uint8Array;
  /** For each value id, 1 if it is ticked. */
  readonly #isTicked: Uint8Array;
  /** For each type's number, the variants of the current block that have one of its ticked values. */
  readonly #passing: Int32Array;
  /** For each type's number, the variants of the current block that count for its values. */
  readonly #counting: Int32Array;
  /** For each value id, the offset of the last product counted, so that one with several blocks counts once. */
  readonly #lastCounted: Int32Array;

  /** A shopper's own ranges are not in the index, so each variant is measured against them. */
  readonly #ownRanges: { type: number; range: AttributeValue }[] = [];

  /** Room is made at once for `expected` products to pass. */
  constructor(index: FacetIndex, selection: Selection, maxValueId: number, expected = 0) {
    this.offsets = new IntList(expected);
    this.variants = new IntList(expected);
    this.#index = index;
    this.#entries = index.entries.items;
    this.counts = new Int32Array(maxValueId + 1);
    this.#typeOf = new Uint8Array(maxValueId + 1);
    this.#isTicked = new Uint8Array(maxValueId + 1);
    this.#lastCounted = new Int32Array(maxValueId + 1);
    let types = 0;
    for (const [type, ticked] of groupByType(selection)) {
      types++;
      for (const { id } of type.values) this.#typeOf[id] = types;
      for (const value of ticked) {
        if (isOwnRange(value)) this.#ownRanges.push({ type: types, range: value });
        else this.#isTicked[value.id] = 1;
      }
    }
    this.#passing = new Int32Array(types + 1);
    this.#counting = new Int32Array(types + 1);
  }

  addAll(): this {
    return this.addLists([this.#index.everything]);
  }

  /** Counts each product once, however many lists have it. Given `only`, it skips the others and changes that set. */
  addLists(lists: readonly ProductList[], only?: ProductSet): this {
    const unread = only ?? (lists.length > 1 ? ProductSet.all(this.#index) : undefined);
    for (const { items, length } of lists) {
      for (let at = 0; at < length; at++) {
        const offset = items[at] as number;
        if (!unread || unread.take(offset)) this.#add(offset);
      }
    }
    return this;
  }

  /** Gives the places in `ids` of those that pass the selection. Each id must come once. */
  addIds(ids: Int32Array): IntList {
    const { offsets } = this.#index;
    const places = new IntList(ids.length);
    for (let place = 0; place < ids.length; place++) {
      const offset = offsets[ids[place] as number];
      if (offset && this.#add(offset)) places.push(place);
    }
    return places;
  }

  /** For each block of a product, the variants that pass the whole selection. It counts nothing. */
  passingVariants(offset: number): number[] {
    const entries = this.#entries;
    const count = variantCountOf(entries, offset);
    return blocksOf(entries, offset).map((from, block) => {
      const first = block * VARIANTS_PER_BLOCK;
      this.#findCountingVariants(from, from + (entries[from - 1] as number), offset, first);
      const existing = EVERY_VARIANT >>> Math.max(0, first + VARIANTS_PER_BLOCK - count);
      return (this.#counting[UNTICKED] as number) & existing;
    });
  }

  /** Counts the product whose entry starts at `offset`, and says whether it passes the whole selection. */
  #add(offset: number): boolean {
    const entries = this.#entries;
    if (entries[offset + PRODUCT_ID] === REPLACED) return false;
    const end = offset + (entries[offset + BLOCKS_END] as number);
    let passes = false;
    let block = offset + (entries[offset + CATEGORIES_END] as number);
    for (let first = 0; block < end; first += VARIANTS_PER_BLOCK) {
      const from = block + 1;
      block = from + (entries[block] as number);
      if (!this.#findCountingVariants(from, block, offset, first)) continue;
      this.#countValues(from, block, first > 0 || block < end ? offset : 0);
      const passing = this.#counting[UNTICKED] as number;
      if (passes || passing === 0) continue;
      passes = true;
      this.offsets.push(offset);
      this.variants.push(first + firstVariantIn(passing));
    }
    return passes;
  }

  #measureOwnRanges(offset: number, first: number): void {
    const entries = this.#entries;
    const end = Math.min(variantCountOf(entries, offset), first + VARIANTS_PER_BLOCK);
    for (const { type, range } of this.#ownRanges) {
      const measure = range.type.field === 'price' ? priceOf : weightOf;
      for (let variant = first; variant < end; variant++) {
        if (inRange(range, measure(entries, offset, variant)))
          (this.#passing[type] as number) |= 1 << (variant - first);
      }
    }
  }

  /**
   * Fills `#counting` for the block whose pairs lie between `from` and `to`, and says whether any variant counts.
   * `first` is the number of the block's first variant.
   */
  #findCountingVariants(from: number, to: number, offset: number, first: number): boolean {
    const entries = this.#entries;
    const passing = this.#passing;
    if (passing.length === 1) {
      this.#counting[UNTICKED] = EVERY_VARIANT;
      return true;
    }
    for (let type = 1; type < passing.length; type++) passing[type] = 0;
    for (let at = from; at < to; at += 2) {
      const value = entries[at] as number;
      if (this.#isTicked[value])
        (passing[this.#typeOf[value] as number] as number) |= entries[at + 1] as number;
    }

    if (this.#ownRanges.length > 0) this.#measureOwnRanges(offset, first);

    let missNoType = EVERY_VARIANT;
    let missOneType = 0;
    for (let type = 1; type < passing.length; type++) {
      const passThis = passing[type] as number;
      missOneType = (missOneType & passThis) | (missNoType & ~passThis);
      missNoType &= passThis;
    }

    this.#counting[UNTICKED] = missNoType;
    for (let type = 1; type < passing.length; type++) {
      const missOnlyThis = missOneType & ~(passing[type] as number);
      this.#counting[type] = missNoType | missOnlyThis;
    }
    return (missNoType | missOneType) !== 0;
  }

  /** `longProduct` is the offset of a product that has several blocks, and 0 for any other. */
  #countValues(from: number, to: number, longProduct: number): void {
    const entries = this.#entries;
    const counting = this.#counting;
    const typeOf = this.#typeOf;
    const { counts } = this;
    for (let at = from; at < to; at += 2) {
      const value = entries[at] as number;
      const variants = (entries[at + 1] as number) & (counting[typeOf[value] as number] as number);
      if (longProduct && variants !== 0) {
        if (this.#lastCounted[value] === longProduct) continue;
        this.#lastCounted[value] = longProduct;
      }
      // This adds 1 unless `variants` is 0. A branch would be mispredicted half of the time.
      (counts[value] as number) += (variants | -variants) >>> 31;
    }
  }
}
