import type { FacetIndex, ProductList } from './facet-index.js';

const BITS_PER_WORD = 32;

/** A set of the facet index's products, with one bit for each offset at which an entry could start. */
export class ProductSet {
  readonly #words: Int32Array;

  private constructor({ entries }: FacetIndex) {
    this.#words = new Int32Array(wordOf(entries.length) + 1);
  }

  static all(index: FacetIndex): ProductSet {
    const set = new ProductSet(index);
    set.#words.fill(-1);
    return set;
  }

  static of(index: FacetIndex, lists: readonly ProductList[]): ProductSet {
    const set = new ProductSet(index);
    for (const { items, length } of lists) {
      for (let at = 0; at < length; at++) {
        const offset = items[at] as number;
        (set.#words[wordOf(offset)] as number) |= bitOf(offset);
      }
    }
    return set;
  }

  /** Removes the product whose entry starts at `offset`, and says whether it was in the set. */
  take(offset: number): boolean {
    const word = this.#words[wordOf(offset)] as number;
    this.#words[wordOf(offset)] = word & ~bitOf(offset);
    return (word & bitOf(offset)) !== 0;
  }
}

/** An entry is at least sixteen numbers long, so sixteen neighbouring offsets can share a bit. */
function placeOf(offset: number): number {
  return offset >> 4;
}

function wordOf(offset: number): number {
  return Math.floor(placeOf(offset) / BITS_PER_WORD);
}

function bitOf(offset: number): number {
  return 1 << (placeOf(offset) % BITS_PER_WORD);
}
