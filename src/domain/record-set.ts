import type { FacetIndex, Holders } from './facet-index.js';

/** Some of a facet index's records, by offset. A record is at least four numbers long, so each four get one bit. */
export class RecordSet {
  readonly #bits: Int32Array;

  /** Of the records in `lists`, or of all without them. */
  constructor({ records }: FacetIndex, lists?: readonly Holders[]) {
    const bits = new Int32Array((records.length >> 7) + 1);
    if (!lists) bits.fill(-1);
    for (const { items, length } of lists ?? []) {
      for (let at = 0; at < length; at++) {
        const offset = items[at] as number;
        (bits[offset >> 7] as number) |= bitOf(offset);
      }
    }
    this.#bits = bits;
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
