import {
  CATEGORIES_END,
  EVERY_VARIANT,
  type FacetIndex,
  FIRST_RECORD,
  type Holders,
  PRODUCT_ID,
  RECORD_LENGTH,
} from './facet-index.js';
import { groupByType, type Selection } from './filter-path.js';
import { RecordSet } from './product-set.js';

/**
 * Counts, for every attribute value, the products that ticking it alone in its type would give.
 *
 * A variant that satisfies all ticked types counts for all its values; one that misses exactly one type counts
 * for its values of that type; any other counts for nothing. Sets of variants are bits, as in the index.
 */
export class FacetTally {
  /** By value id. */
  readonly counts: Int32Array;
  /** Products that pass the whole selection. */
  total = 0;
  readonly #index: FacetIndex;
  readonly #records: Int32Array;
  /** By value id: its type's number among the ticked types, from 1, and the same only if it is ticked itself. */
  readonly #typeOf: Uint8Array;
  readonly #tickOf: Uint8Array;
  /** By type number, for the block in hand: the variants that satisfy it, and then those that count for it. */
  readonly #variants: Int32Array;
  /** By value id: the last record counted for it, since several blocks may have it. */
  readonly #countedFor: Int32Array;

  constructor(index: FacetIndex, selection: Selection, maxValueId: number) {
    this.#index = index;
    this.#records = index.records.items;
    this.counts = new Int32Array(maxValueId + 1);
    this.#typeOf = new Uint8Array(maxValueId + 1);
    this.#tickOf = new Uint8Array(maxValueId + 1);
    this.#countedFor = new Int32Array(maxValueId + 1);
    let types = 0;
    for (const [type, ticked] of groupByType(selection)) {
      types++;
      for (const { id } of type.values) this.#typeOf[id] = types;
      for (const { id } of ticked) this.#tickOf[id] = types;
    }
    this.#variants = new Int32Array(types + 1);
  }

  addAll(): this {
    const records = this.#records;
    const { length } = this.#index.records;
    for (let offset = FIRST_RECORD; offset < length; offset += records[offset + RECORD_LENGTH] as number) {
      if (records[offset + PRODUCT_ID] !== 0) this.#add(offset);
    }
    return this;
  }

  /** A product that is in several of the lists counts once. `only` is used up. */
  addHolders(lists: readonly Holders[], only?: RecordSet): this {
    const wanted = only ?? (lists.length > 1 ? RecordSet.all(this.#index) : undefined);
    for (const { items, length } of lists) {
      for (let at = 0; at < length; at++) {
        const offset = items[at] as number;
        if ((!wanted || wanted.take(offset)) && this.#records[offset + PRODUCT_ID] !== 0) this.#add(offset);
      }
    }
    return this;
  }

  /** Returns those of `ids` that pass the selection, in the same order. Each id must come once. */
  addEach(ids: Int32Array): Int32Array {
    const { offsets } = this.#index;
    const passing = new Int32Array(ids.length);
    let length = 0;
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at] as number;
      const offset = offsets[id];
      if (offset && this.#add(offset)) passing[length++] = id;
    }
    return passing.subarray(0, length);
  }

  #add(offset: number): boolean {
    const records = this.#records;
    const variants = this.#variants;
    const end = offset + (records[offset + RECORD_LENGTH] as number);
    const first = offset + (records[offset + CATEGORIES_END] as number) + 1;
    let passing = 0;
    for (let from = first; from <= end; ) {
      const to = from + (records[from - 1] as number);
      if (this.#findCounting(from, to)) {
        passing |= variants[0] as number;
        this.#countOnce(from, to, offset);
      }
      from = to + 1;
    }
    if (passing !== 0) this.total++;
    return passing !== 0;
  }

  /** Fills `#variants` for one block, where 0 stands for the types without a tick. False when none counts. */
  #findCounting(from: number, to: number): boolean {
    const records = this.#records;
    const variants = this.#variants;
    const tickOf = this.#tickOf;
    let missNone = EVERY_VARIANT;
    let missOne = 0;
    if (variants.length > 1) {
      for (let type = 1; type < variants.length; type++) variants[type] = 0;
      for (let at = from; at < to; at += 2) {
        const type = tickOf[records[at] as number] as number;
        if (type) (variants[type] as number) |= records[at + 1] as number;
      }
      for (let type = 1; type < variants.length; type++) {
        const satisfying = variants[type] as number;
        missOne = (missOne & satisfying) | (missNone & ~satisfying);
        missNone &= satisfying;
      }
      for (let type = 1; type < variants.length; type++) {
        variants[type] = missNone | (missOne & ~(variants[type] as number));
      }
    }
    variants[0] = missNone;
    return (missNone | missOne) !== 0;
  }

  #countOnce(from: number, to: number, offset: number): void {
    const records = this.#records;
    for (let at = from; at < to; at += 2) {
      const value = records[at] as number;
      const counting =
        (records[at + 1] as number) & (this.#variants[this.#typeOf[value] as number] as number);
      if (counting === 0 || this.#countedFor[value] === offset) continue;
      this.#countedFor[value] = offset;
      (this.counts[value] as number)++;
    }
  }
}
