import {
  CATEGORIES_END,
  ENTRY_LENGTH,
  EVERY_VARIANT,
  type FacetIndex,
  FIRST_ENTRY,
  PRODUCT_ID,
  type ProductList,
  REPLACED,
} from './facet-index.js';
import { groupByType, type Selection } from './filter-path.js';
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
  /** The number of products that pass the whole selection. */
  total = 0;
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

  constructor(index: FacetIndex, selection: Selection, maxValueId: number) {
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
      for (const { id } of ticked) this.#isTicked[id] = 1;
    }
    this.#passing = new Int32Array(types + 1);
    this.#counting = new Int32Array(types + 1);
  }

  addAll(): this {
    const entries = this.#entries;
    const { length } = this.#index.entries;
    for (let offset = FIRST_ENTRY; offset < length; offset += entries[offset + ENTRY_LENGTH] as number) {
      this.#add(offset);
    }
    return this;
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

  /** Returns those of `ids` that pass the selection, in the same order. Each id must come once. */
  addIds(ids: Int32Array): Int32Array {
    const { offsets } = this.#index;
    return ids.filter((id) => {
      const offset = offsets[id];
      return offset ? this.#add(offset) : false;
    });
  }

  /** Counts the product whose entry starts at `offset`, and says whether it passes the whole selection. */
  #add(offset: number): boolean {
    const entries = this.#entries;
    if (entries[offset + PRODUCT_ID] === REPLACED) return false;
    const end = offset + (entries[offset + ENTRY_LENGTH] as number);
    let passes = false;
    for (let block = offset + (entries[offset + CATEGORIES_END] as number); block < end; ) {
      const from = block + 1;
      const to = from + (entries[block] as number);
      if (this.#findCountingVariants(from, to)) {
        passes ||= this.#counting[UNTICKED] !== 0;
        this.#countValues(from, to, offset);
      }
      block = to;
    }
    if (passes) this.total++;
    return passes;
  }

  /** Fills `#counting` for the block whose pairs lie between `from` and `to`, and says whether any variant counts. */
  #findCountingVariants(from: number, to: number): boolean {
    const entries = this.#entries;
    const passing = this.#passing;
    for (let type = 1; type < passing.length; type++) passing[type] = 0;
    for (let at = from; at < to; at += 2) {
      const value = entries[at] as number;
      if (this.#isTicked[value])
        (passing[this.#typeOf[value] as number] as number) |= entries[at + 1] as number;
    }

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

  #countValues(from: number, to: number, offset: number): void {
    const entries = this.#entries;
    for (let at = from; at < to; at += 2) {
      const value = entries[at] as number;
      const variants =
        (entries[at + 1] as number) & (this.#counting[this.#typeOf[value] as number] as number);
      if (variants === 0 || this.#lastCounted[value] === offset) continue;
      this.#lastCounted[value] = offset;
      (this.counts[value] as number)++;
    }
  }
}
