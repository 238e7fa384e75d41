import { IntList } from '../../platform/int-list.js';
import { type AttributeValue, inRange, type RangeField } from './attributes.js';

/** Price, weight, stock and sale as `listings` has them, then the ids of the variant's own values. */
export type VariantFacts = [number, number | null, number, number, ...number[]];

/** Its id, rating, categories, the values that hold for all of it, and its variants. Only the id when not for sale. */
export type ProductFacts = [number, number, number[], number[], VariantFacts[]] | [number];

/** A record's header: its product, or 0 once an edit has replaced it, its length, and where its categories end. */
export const PRODUCT_ID = 0;
export const RECORD_LENGTH = 1;
export const CATEGORIES_END = 2;
const HEADER_LENGTH = 3;
/** No record starts at 0, so that it can stand for none. */
export const FIRST_RECORD = 1;

const VARIANTS_PER_BLOCK = 32;
/** The bits past a block's last variant act as variants with the product's values alone, which change no count. */
export const EVERY_VARIANT = -1;
const FIRST_OWN_VALUE = 4;

/** The records that have one category or value. */
export class Holders extends IntList {
  /** Leaves out the records that edits have replaced, which stay in the list. */
  products = 0;
  /** Which pass over a record last came here, as a value may be in several of its blocks. */
  lastVisit = 0;
}

/**
 * The attribute values of every product for sale, packed so that counting filters is one quick scan.
 *
 * A product's record is a header, its categories, and a block for every 32 variants. A block is its length and
 * then pairs: a value, and a bit for each variant that has it. An edit appends a new record.
 */
export class FacetIndex {
  /** Each product's place in `records`, by id. */
  offsets = new Int32Array(1024);
  records = emptyRecords();
  readonly byCategory = new Map<number, Holders>();
  readonly byValue = new Map<number, Holders>();
  size = 0;
  #wasted = 0;
  #visits = 0;
  #ranges = rangesByField([]);

  /** For the products that are set from now on. */
  useRanges(ranges: readonly AttributeValue[]): void {
    this.#ranges = rangesByField(ranges);
  }

  set(facts: ProductFacts): void {
    this.#remove(facts[0]);
    if (facts.length === 1) return;
    const [id, rating, categoryIds, sharedIds, variants] = facts;
    const { records } = this;
    const offset = records.length;
    records.push(id);
    records.push(0);
    records.push(HEADER_LENGTH + categoryIds.length);
    for (const categoryId of categoryIds) records.push(categoryId);
    for (let first = 0; first < variants.length; first += VARIANTS_PER_BLOCK) {
      records.push(0);
      const block = records.length;
      for (const valueId of sharedIds) this.#note(block, valueId, EVERY_VARIANT);
      this.#noteRanges(block, this.#ranges.rating, rating, EVERY_VARIANT);
      const end = Math.min(variants.length, first + VARIANTS_PER_BLOCK);
      for (let at = first; at < end; at++)
        this.#noteVariant(block, variants[at] as VariantFacts, 1 << (at - first));
      records.items[block - 1] = records.length - block;
    }
    records.items[offset + RECORD_LENGTH] = records.length - offset;
    this.#enter(offset);
  }

  #noteVariant(block: number, variant: VariantFacts, bit: number): void {
    const { price, weight, stock, sale } = this.#ranges;
    this.#noteRanges(block, price, variant[0], bit);
    this.#noteRanges(block, weight, variant[1], bit);
    this.#noteRanges(block, stock, variant[2], bit);
    this.#noteRanges(block, sale, variant[3], bit);
    for (let at = FIRST_OWN_VALUE; at < variant.length; at++) this.#note(block, variant[at] as number, bit);
  }

  #noteRanges(block: number, ranges: AttributeValue[], measure: number | null, bits: number): void {
    for (const range of ranges) if (inRange(range, measure)) this.#note(block, range.id, bits);
  }

  /** `block` is the last in `records`. */
  #note(block: number, valueId: number, bits: number): void {
    const { records } = this;
    const { items, length } = records;
    for (let at = block; at < length; at += 2) {
      if (items[at] !== valueId) continue;
      (items[at + 1] as number) |= bits;
      return;
    }
    records.push(valueId);
    records.push(bits);
  }

  #enter(offset: number): void {
    const id = this.records.items[offset + PRODUCT_ID] as number;
    if (id >= this.offsets.length) {
      const offsets = new Int32Array(Math.ceil(id * 1.25));
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    this.offsets[id] = offset;
    this.#countHolders(offset, 1);
  }

  #remove(id: number): void {
    const offset = this.offsets[id];
    if (!offset) return;
    const { items, length } = this.records;
    this.#countHolders(offset, -1);
    items[offset + PRODUCT_ID] = 0;
    this.offsets[id] = 0;
    this.#wasted += items[offset + RECORD_LENGTH] as number;
    if (this.#wasted > length / 3) this.#compact();
  }

  #countHolders(offset: number, change: 1 | -1): void {
    const { items } = this.records;
    const categoriesEnd = offset + (items[offset + CATEGORIES_END] as number);
    const end = offset + (items[offset + RECORD_LENGTH] as number);
    this.size += change;
    this.#visits++;
    let at = offset + HEADER_LENGTH;
    for (; at < categoriesEnd; at++) this.#countHolder(this.byCategory, items[at] as number, offset, change);
    while (at < end) {
      const blockEnd = at + 1 + (items[at] as number);
      for (at++; at < blockEnd; at += 2) this.#countHolder(this.byValue, items[at] as number, offset, change);
    }
  }

  #countHolder(lists: Map<number, Holders>, id: number, offset: number, change: 1 | -1): void {
    let holders = lists.get(id);
    if (!holders) {
      holders = new Holders();
      lists.set(id, holders);
    }
    if (holders.lastVisit === this.#visits) return;
    holders.lastVisit = this.#visits;
    holders.products += change;
    if (change > 0) holders.push(offset);
  }

  /** Leaves out the records that edits replaced, so that memory follows the catalogue's size. */
  #compact(): void {
    const { items, length } = this.records;
    this.records = emptyRecords();
    this.byCategory.clear();
    this.byValue.clear();
    this.size = 0;
    this.#wasted = 0;
    for (let from = FIRST_RECORD; from < length; from += items[from + RECORD_LENGTH] as number) {
      if (items[from + PRODUCT_ID] === 0) continue;
      const offset = this.records.length;
      const end = from + (items[from + RECORD_LENGTH] as number);
      for (let at = from; at < end; at++) this.records.push(items[at] as number);
      this.#enter(offset);
    }
  }
}

function emptyRecords(): IntList {
  const records = new IntList();
  records.length = FIRST_RECORD;
  return records;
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
