import type { FacetIndex, Holders } from './facet-index.js';

/** Some of a facet index's records, by offset. A record is at least four numbers long, so each four get one bit. */
export class RecordSet {
  readonly #bits: Int32Array;

  private constructor({ records }: FacetIndex) {
    this.#bits = new Int32Array((records.length >> 7) + 1);
  }

  static all(index: FacetIndex): RecordSet {
    const set = new RecordSet(index);
    set.#bits.fill(-1);
    return set;
  }

  static of(index: FacetIndex, lists: readonly Holders[]): RecordSet {
    const set = new RecordSet(index);
    const bits = set.#bits;
    for (const { items, length } of lists) {
      for (let at = 0; at < length; at++) {
        const offset = items[at] as number;
        (bits[offset >> 7] as number) |= bitOf(offset);
      }
    }
    return set;
  }

  /** Removes a record, and says whether it was there. */
  take(offset: number): boolean {
    const word = this.#bits[offset >> 7] as number;
    this.#bits[offset >> 7] = word & ~bitOf(offset);
    return (word & bitOf(offset)) !== 0;
  }
}

function bitOf(offset: number): number {
  return 1 << ((offset >> 2) & 31);
}
