import {
  CATEGORIES_END,
  type FacetIndex,
  FIRST_RECORD,
  type Holders,
  PRODUCT_ID,
  RECORD_LENGTH,
  SHARED_END,
  VARYING_END,
} from './facet-index.js';
import { groupByType, type Selection } from './filter-path.js';

function isFirstSight(seen: Uint8Array, id: number): boolean {
  const before = seen[id >> 3] as number;
  seen[id >> 3] = before | (1 << (id & 7));
  return seen[id >> 3] !== before;
}

/**
 * Counts, for every attribute value, the products that ticking it alone in its type would give.
 *
 * Each ticked type has one bit. A variant that satisfies all of them counts for all its values; one that
 * misses exactly one type counts for its values of that type; any other counts for nothing.
 */
export class FacetTally {
  /** By value id. */
  readonly counts: Int32Array;
  /** Products that pass the whole selection. */
  total = 0;
  readonly #index: FacetIndex;
  readonly #records: Int32Array;
  readonly #required: number;
  /** By value id: its type's bit if that type has a tick, and the same only if the value itself has. */
  readonly #typeBit: Int32Array;
  readonly #tickBit: Int32Array;
  /** By value id: the last record counted for it, since several variants may have it. */
  readonly #countedFor: Int32Array;

  constructor(index: FacetIndex, selection: Selection, maxValueId: number) {
    this.#index = index;
    this.#records = index.records.items;
    this.counts = new Int32Array(maxValueId + 1);
    this.#typeBit = new Int32Array(maxValueId + 1);
    this.#tickBit = new Int32Array(maxValueId + 1);
    this.#countedFor = new Int32Array(maxValueId + 1);
    let bit = 1;
    for (const [type, ticked] of groupByType(selection)) {
      for (const { id } of type.values) this.#typeBit[id] = bit;
      for (const { id } of ticked) this.#tickBit[id] = bit;
      bit *= 2;
    }
    this.#required = bit - 1;
  }

  addAll(): this {
    const records = this.#records;
    const { length } = this.#index.records;
    for (let offset = FIRST_RECORD; offset < length; offset += records[offset + RECORD_LENGTH] as number) {
      if (records[offset + PRODUCT_ID] !== 0) this.#add(offset);
    }
    return this;
  }

  /** A product that is in several of the lists counts once. */
  addHolders(lists: readonly Holders[]): this {
    const records = this.#records;
    const seen = lists.length > 1 ? new Uint8Array((this.#index.offsets.length >> 3) + 1) : undefined;
    for (const { items, length } of lists) {
      for (let at = 0; at < length; at++) {
        const offset = items[at] as number;
        const id = records[offset + PRODUCT_ID] as number;
        if (id !== 0 && (!seen || isFirstSight(seen, id))) this.#add(offset);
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
    const start = offset + (records[offset + CATEGORIES_END] as number);
    const sharedEnd = offset + (records[offset + SHARED_END] as number);
    const varyingEnd = offset + (records[offset + VARYING_END] as number);
    const missing = this.#required && this.#required & ~this.#ticksIn(start, sharedEnd);
    if (missing === 0) {
      this.#countAll(start, varyingEnd);
      this.total++;
      return true;
    }

    // What no variant supplies, they all miss: most products are settled without visiting their variants.
    const missedByAll = missing & ~this.#ticksIn(sharedEnd, varyingEnd);
    if ((missedByAll & (missedByAll - 1)) !== 0) return false;
    if (missedByAll === missing) {
      this.#countType(start, varyingEnd, missing);
      return false;
    }
    const end = offset + (records[offset + RECORD_LENGTH] as number);
    let passes = false;
    let nearMisses = 0;
    for (let at = varyingEnd; at < end; ) {
      const from = at + 1;
      at = from + (records[at] as number);
      const missed = missing & ~this.#ticksIn(from, at);
      if ((missed & (missed - 1)) !== 0) continue;
      this.#countOnce(from, at, missed, offset);
      passes ||= missed === 0;
      nearMisses |= missed;
    }
    if (passes || nearMisses !== 0) this.#countOnce(start, sharedEnd, passes ? 0 : nearMisses, offset);
    if (passes) this.total++;
    return passes;
  }

  #ticksIn(from: number, to: number): number {
    const records = this.#records;
    const tickBit = this.#tickBit;
    let bits = 0;
    for (let at = from; at < to; at++) bits |= tickBit[records[at] as number] as number;
    return bits;
  }

  #countAll(from: number, to: number): void {
    const records = this.#records;
    const { counts } = this;
    for (let at = from; at < to; at++) (counts[records[at] as number] as number)++;
  }

  #countType(from: number, to: number, type: number): void {
    const records = this.#records;
    const typeBit = this.#typeBit;
    for (let at = from; at < to; at++) {
      const value = records[at] as number;
      if (typeBit[value] === type) (this.counts[value] as number)++;
    }
  }

  /** Counts once for the product each value whose type is among `types`, or every value when that is 0. */
  #countOnce(from: number, to: number, types: number, offset: number): void {
    const records = this.#records;
    for (let at = from; at < to; at++) {
      const value = records[at] as number;
      if (types !== 0 && ((this.#typeBit[value] as number) & types) === 0) continue;
      if (this.#countedFor[value] === offset) continue;
      this.#countedFor[value] = offset;
      (this.counts[value] as number)++;
    }
  }
}
