import { type AttributeValue, inRange, type RangeField } from './attributes.js';

/** Price, weight, stock and sale as `listings` has them, then the ids of the variant's own values. */
export type VariantFacts = [number, number | null, number, number, ...number[]];

/** Its id, rating, categories, the values that hold for all of it, and its variants: null when it is not for sale. */
export type ProductFacts = [number, number, number[], number[], VariantFacts[] | null];

/** Where a record's header keeps its length, and the ends of its first three lists. */
export const RECORD_LENGTH = 0;
export const CATEGORIES_END = 1;
export const SHARED_END = 2;
export const VARYING_END = 3;
const HEADER_LENGTH = 4;

/**
 * The attribute values of every product for sale, packed so that counting filters is one quick scan.
 *
 * A product's record is a header, its categories, the values that all its variants have, the values that only
 * some have, and then each distinct variant as a count followed by its share of the latter.
 */
export class FacetIndex {
  /** Each product's offset in `records`, by id; 0 for none. */
  offsets = new Int32Array(1024);
  records = new Int32Array(1024);
  size = 0;
  #used = 1;
  #wasted = 0;
  /** Product ids by category id. */
  readonly #members = new Map<number, Set<number>>();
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

  set([id, rating, categoryIds, sharedIds, variants]: ProductFacts): void {
    this.#remove(id);
    if (!variants) return;
    const record = pack(
      categoryIds,
      this.#addRanges([...sharedIds], 'rating', rating),
      variants.map((variant) => this.#valuesOf(variant)),
    );
    this.#makeRoom(id, record.length);
    this.records.set(record, this.#used);
    this.offsets[id] = this.#used;
    this.#used += record.length;
    this.size++;
    for (const categoryId of categoryIds) {
      if (!this.#members.get(categoryId)?.add(id)) this.#members.set(categoryId, new Set([id]));
    }
  }

  /** The products in any of these categories, each once. */
  membersOf(categoryIds: readonly number[]): Int32Array {
    const groups = categoryIds.flatMap((id) => this.#members.get(id) ?? []);
    const ids = new Int32Array(groups.reduce((sum, { size }) => sum + size, 0));
    let length = 0;
    for (const group of groups) for (const id of group) ids[length++] = id;
    return groups.length > 1 ? ids.sort().filter((id, at) => id !== ids[at - 1]) : ids;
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
    const categoriesEnd = offset + (this.records[offset + CATEGORIES_END] as number);
    for (const categoryId of this.records.subarray(offset + HEADER_LENGTH, categoriesEnd)) {
      this.#members.get(categoryId)?.delete(id);
    }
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

function pack(categoryIds: number[], productValues: number[], variants: number[][]): number[] {
  const shared = new Set(productValues);
  for (const id of variants[0] ?? []) if (variants.every((ids) => ids.includes(id))) shared.add(id);
  const categoriesEnd = HEADER_LENGTH + categoryIds.length;
  const sharedEnd = categoriesEnd + shared.size;
  const record = [0, categoriesEnd, sharedEnd, sharedEnd, ...categoryIds, ...shared];
  if (variants.length > 1) {
    const own = variants.map((ids) => ids.filter((id) => !shared.has(id)));
    record.push(...new Set(own.flat()));
    record[VARYING_END] = record.length;
    for (const ids of new Map(own.map((ids) => [ids.join(), ids])).values()) record.push(ids.length, ...ids);
  }
  record[RECORD_LENGTH] = record.length;
  return record;
}
