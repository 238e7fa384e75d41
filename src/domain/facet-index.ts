import { type AttributeValue, inRange, type RangeField } from './attributes.js';
import { IntList } from './int-list.js';

/** Price, weight, stock and sale as `listings` has them, then the ids of the variant's own values. */
export type VariantFacts = [number, number | null, number, number, ...number[]];

/** Its id, rating, categories, the values that hold for all of it, and its variants. Only the id when not for sale. */
export type ProductFacts = [number, number, number[], number[], VariantFacts[]] | [number];

/** A record's header: its product, or 0 once an edit has replaced it, its length, and the ends of three lists. */
export const PRODUCT_ID = 0;
export const RECORD_LENGTH = 1;
export const CATEGORIES_END = 2;
export const SHARED_END = 3;
export const VARYING_END = 4;
const HEADER_LENGTH = 5;
/** No record starts at 0, so that it can stand for none. */
export const FIRST_RECORD = 1;

/** The records that have one category or value. */
export class Holders extends IntList {
  /** Leaves out the records that edits have replaced, which stay in the list. */
  products = 0;
}

/**
 * The attribute values of every product for sale, packed so that counting filters is one quick scan.
 *
 * A product's record is a header, its categories, the values that all its variants have, the values that only
 * some have, and then each variant as a count followed by its share of the latter. An edit appends a new record.
 */
export class FacetIndex {
  /** Each product's place in `records`, by id. */
  offsets = new Int32Array(1024);
  records = emptyRecords();
  readonly byCategory = new Map<number, Holders>();
  readonly byValue = new Map<number, Holders>();
  size = 0;
  #wasted = 0;
  #ranges = rangesByField([]);

  /** For the products that are set from now on. */
  useRanges(ranges: readonly AttributeValue[]): void {
    this.#ranges = rangesByField(ranges);
  }

  set(facts: ProductFacts): void {
    this.#remove(facts[0]);
    if (facts.length === 1) return;
    const [id, rating, categoryIds, sharedIds, variants] = facts;
    const values = variants.map((variant) => this.#valuesOf(variant));
    this.#append(pack(id, categoryIds, addRanges(sharedIds.slice(), this.#ranges.rating, rating), values));
  }

  #valuesOf(variant: VariantFacts): number[] {
    const ids = variant.slice(4) as number[];
    addRanges(ids, this.#ranges.price, variant[0]);
    addRanges(ids, this.#ranges.weight, variant[1]);
    addRanges(ids, this.#ranges.stock, variant[2]);
    return addRanges(ids, this.#ranges.sale, variant[3]);
  }

  #append(record: number[]): void {
    const id = record[PRODUCT_ID] as number;
    if (id >= this.offsets.length) {
      const offsets = new Int32Array(Math.ceil(id * 1.25));
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    const offset = this.records.length;
    for (const item of record) this.records.push(item);
    this.offsets[id] = offset;
    this.size++;
    this.#forHolders(offset, (holders) => {
      holders.push(offset);
      holders.products++;
    });
  }

  #remove(id: number): void {
    const offset = this.offsets[id];
    if (!offset) return;
    const { items, length } = this.records;
    this.#forHolders(offset, (holders) => holders.products--);
    items[offset + PRODUCT_ID] = 0;
    this.offsets[id] = 0;
    this.size--;
    this.#wasted += items[offset + RECORD_LENGTH] as number;
    if (this.#wasted > length / 3) this.#compact();
  }

  #forHolders(offset: number, visit: (holders: Holders) => void): void {
    const { items } = this.records;
    const categoriesEnd = offset + (items[offset + CATEGORIES_END] as number);
    const valuesEnd = offset + (items[offset + VARYING_END] as number);
    for (let at = offset + HEADER_LENGTH; at < valuesEnd; at++) {
      visit(holdersOf(at < categoriesEnd ? this.byCategory : this.byValue, items[at] as number));
    }
  }

  /** Leaves out the records that edits replaced, so that memory follows the catalogue's size. */
  #compact(): void {
    const { items, length } = this.records;
    this.records = emptyRecords();
    this.byCategory.clear();
    this.byValue.clear();
    this.size = 0;
    this.#wasted = 0;
    for (let offset = FIRST_RECORD; offset < length; ) {
      const end = offset + (items[offset + RECORD_LENGTH] as number);
      if (items[offset + PRODUCT_ID] !== 0) this.#append(Array.from(items.subarray(offset, end)));
      offset = end;
    }
  }
}

function emptyRecords(): IntList {
  const records = new IntList();
  records.length = FIRST_RECORD;
  return records;
}

function holdersOf(lists: Map<number, Holders>, id: number): Holders {
  let holders = lists.get(id);
  if (!holders) {
    holders = new Holders();
    lists.set(id, holders);
  }
  return holders;
}

function rangesByField(ranges: readonly AttributeValue[]): Record<RangeField, AttributeValue[]> {
  const of = (field: RangeField): AttributeValue[] => ranges.filter(({ type }) => type.field === field);
  return {
    price: of('price'),
    weight: of('weight'),
    stock: of('stock'),
    sale: of('sale'),
    rating: of('rating'),
  };
}

function addRanges(ids: number[], ranges: AttributeValue[], measure: number | null): number[] {
  for (const range of ranges) if (inRange(range, measure)) ids.push(range.id);
  return ids;
}

function pack(productId: number, categoryIds: number[], shared: number[], variants: number[][]): number[] {
  for (const id of variants[0] ?? []) {
    if (!shared.includes(id) && variants.every((ids) => ids.includes(id))) shared.push(id);
  }
  const record = [productId, 0, 0, 0, 0];
  for (const id of categoryIds) record.push(id);
  record[CATEGORIES_END] = record.length;
  for (const id of shared) record.push(id);
  const sharedEnd = record.length;
  const own = variants.length > 1 ? variants.map((ids) => ids.filter((id) => !shared.includes(id))) : [];
  for (const ids of own) for (const id of ids) if (!record.includes(id, sharedEnd)) record.push(id);
  record[SHARED_END] = sharedEnd;
  record[VARYING_END] = record.length;
  for (const ids of own) record.push(ids.length, ...ids);
  record[RECORD_LENGTH] = record.length;
  return record;
}
