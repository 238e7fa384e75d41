import { type AttributeValue, inRange, type RangeField } from './attributes.js';

/** Price, weight, stock and sale as `listings` has them, then the ids of the variant's own values. */
export type VariantFacts = [number, number | null, number, number, ...number[]];

/** Its id, rating, the values that hold for all of it, and its variants: null when it is not for sale. */
export type ProductFacts = [number, number, number[], VariantFacts[] | null];

/** Where a record's header keeps its length, and the ends of its first two lists. */
export const RECORD_LENGTH = 0;
export const SHARED_END = 1;
export const VARYING_END = 2;
export const HEADER_LENGTH = 3;

/**
 * The attribute values of every product for sale, packed so that counting filters is one quick scan.
 *
 * A product's record is a header, the values that all its variants have, the values that only some have,
 * and then each distinct variant as a count followed by its share of the latter.
 */
export class FacetIndex {
  /** Each product's offset in `records`, by id; 0 for none. */
  offsets = new Int32Array(1024);
  records = new Int32Array(1024);
  size = 0;
  #used = 1;
  #wasted = 0;
  readonly #ranges: Record<RangeField, AttributeValue[]> = {
    price: [],
    weight: [],
    stock: [],
    sale: [],
    rating: [],
  };

  constructor(ranges: readonly AttributeValue[]) {
    for (const range of ranges) if (range.type.field) this.#ranges[range.type.field].push(range);
  }

  set([id, rating, sharedIds, variants]: ProductFacts): void {
    this.#remove(id);
    if (!variants) return;
    const record = pack(
      this.#addRanges([...sharedIds], 'rating', rating),
      variants.map((variant) => this.#valuesOf(variant)),
    );
    this.#makeRoom(id, record.length);
    this.records.set(record, this.#used);
    this.offsets[id] = this.#used;
    this.#used += record.length;
    this.size++;
  }

  #valuesOf([price, weight, stock, sale, ...ids]: VariantFacts): number[] {
    this.#addRanges(ids, 'price', price);
    this.#addRanges(ids, 'weight', weight);
    this.#addRanges(ids, 'stock', stock);
    return this.#addRanges(ids, 'sale', sale);
  }

  #addRanges(ids: number[], field: RangeField, measure: number | null): number[] {
    for (const range of this.#ranges[field]) if (inRange(range, measure)) ids.push(range.id);
    return ids;
  }

  #remove(id: number): void {
    const offset = this.offsets[id];
    if (!offset) return;
    this.#wasted += this.records[offset + RECORD_LENGTH] as number;
    this.offsets[id] = 0;
    this.size--;
  }

  /** Growing also leaves out the records that edits replaced, so memory follows the catalogue's size. */
  #makeRoom(id: number, length: number): void {
    if (id >= this.offsets.length) {
      const offsets = new Int32Array(Math.ceil(id * 1.25));
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    if (this.#used + length <= this.records.length) return;
    const records = new Int32Array(Math.ceil((this.#used - this.#wasted + length) * 1.5));
    let used = 1;
    this.offsets.forEach((offset, productId) => {
      if (offset === 0) return;
      this.offsets[productId] = used;
      const end = offset + (this.records[offset + RECORD_LENGTH] as number);
      for (let at = offset; at < end; at++) records[used++] = this.records[at] as number;
    });
    this.records = records;
    this.#used = used;
    this.#wasted = 0;
  }
}

function pack(productValues: number[], variants: number[][]): number[] {
  const shared = new Set(productValues);
  for (const id of variants[0] ?? []) if (variants.every((ids) => ids.includes(id))) shared.add(id);
  const record = [0, HEADER_LENGTH + shared.size, HEADER_LENGTH + shared.size, ...shared];
  if (variants.length > 1) {
    const own = variants.map((ids) => ids.filter((id) => !shared.has(id)));
    record.push(...new Set(own.flat()));
    record[VARYING_END] = record.length;
    for (const ids of new Map(own.map((ids) => [ids.join(), ids])).values()) record.push(ids.length, ...ids);
  }
  record[RECORD_LENGTH] = record.length;
  return record;
}
