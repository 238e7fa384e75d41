import { IntList } from '../../platform/int-list.js';
import { type AttributeValue, inRange, type RangeField } from './attributes.js';

/** A variant's price, weight, stock and sale as `listings` has them, and then the ids of its own filter values. */
export type VariantFacts = [number, number | null, number, number, ...number[]];

/**
 * A product's id, its rating, its categories, the filter values that all its variants share, and its variants.
 * A product that is not for sale has only its id.
 */
export type ProductFacts = [number, number, number[], number[], VariantFacts[]] | [number];

/** The three places of an entry's header. Its length and the end of its categories are counted from its start. */
export const PRODUCT_ID = 0;
export const ENTRY_LENGTH = 1;
export const CATEGORIES_END = 2;
const HEADER_LENGTH = 3;
/** Takes the place of the product's id in an entry that an edit has made obsolete. */
export const REPLACED = 0;
/** No entry starts at 0, so an offset of 0 means that a product has none. */
export const FIRST_ENTRY = 1;

const VARIANTS_PER_BLOCK = 32;
/** All 32 bits. Those past a block's last variant have only the product's shared values, so they change no count. */
export const EVERY_VARIANT = -1;
const FIRST_OWN_VALUE = 4;

/** The products that are in one category, or have one filter value, as the offsets of their entries. */
export class ProductList extends IntList {
  /** How many products it has now. The list is longer, because replaced entries stay in it. */
  products = 0;
  /** The last update that changed it, so that a product with the value in several blocks is added once. */
  lastUpdate = 0;
}

/**
 * The categories and filter values of every product for sale, held in memory so that options are counted quickly.
 *
 * Each product has an entry: a run of numbers in one long array, found by its offset, the place where it starts. An
 * entry is a header, the product's category ids, and one block for every 32 variants. A block is its own length
 * followed by pairs of numbers: a value's id, and a bit for each variant that has the value. For a cotton shirt in
 * red S and blue S, the pairs are:
 *
 *     cotton, EVERY_VARIANT    red, 0b01    S, 0b11    blue, 0b10
 *
 * An edit marks the product's entry as replaced, and adds a new one at the end.
 */
export class FacetIndex {
  /** The offset of each product's entry, by product id. */
  offsets = new Int32Array(1024);
  entries = emptyEntries();
  readonly byCategory = new Map<number, ProductList>();
  readonly byValue = new Map<number, ProductList>();
  /** The number of products for sale. */
  size = 0;
  #replacedLength = 0;
  #updates = 0;
  #ranges = rangesByField([]);

  /** Products that are already in the index keep their ranges until they are set again. */
  useRanges(ranges: readonly AttributeValue[]): void {
    this.#ranges = rangesByField(ranges);
  }

  /** Adds, replaces or removes a product. */
  set(facts: ProductFacts): void {
    this.#remove(facts[0]);
    if (facts.length === 1) return;
    const [id, rating, categoryIds, sharedIds, variants] = facts;
    const { entries } = this;
    const offset = entries.length;
    entries.push(id);
    // The entry's length, like each block's, is filled in once it is known.
    entries.push(0);
    entries.push(HEADER_LENGTH + categoryIds.length);
    for (const categoryId of categoryIds) entries.push(categoryId);
    for (let first = 0; first < variants.length; first += VARIANTS_PER_BLOCK) {
      entries.push(0);
      const block = entries.length;
      for (const valueId of sharedIds) this.#writeValue(block, valueId, EVERY_VARIANT);
      this.#writeRanges(block, this.#ranges.rating, rating, EVERY_VARIANT);
      const end = Math.min(variants.length, first + VARIANTS_PER_BLOCK);
      for (let at = first; at < end; at++)
        this.#writeVariant(block, variants[at] as VariantFacts, 1 << (at - first));
      entries.items[block - 1] = entries.length - block;
    }
    entries.items[offset + ENTRY_LENGTH] = entries.length - offset;
    this.#register(offset);
  }

  #writeVariant(block: number, variant: VariantFacts, bit: number): void {
    const { price, weight, stock, sale } = this.#ranges;
    this.#writeRanges(block, price, variant[0], bit);
    this.#writeRanges(block, weight, variant[1], bit);
    this.#writeRanges(block, stock, variant[2], bit);
    this.#writeRanges(block, sale, variant[3], bit);
    for (let at = FIRST_OWN_VALUE; at < variant.length; at++)
      this.#writeValue(block, variant[at] as number, bit);
  }

  #writeRanges(block: number, ranges: AttributeValue[], measure: number | null, bits: number): void {
    for (const range of ranges) if (inRange(range, measure)) this.#writeValue(block, range.id, bits);
  }

  /** Gives a value to some variants of the block that is being written. */
  #writeValue(block: number, valueId: number, bits: number): void {
    const { entries } = this;
    const { items, length } = entries;
    for (let at = block; at < length; at += 2) {
      if (items[at] !== valueId) continue;
      (items[at + 1] as number) |= bits;
      return;
    }
    entries.push(valueId);
    entries.push(bits);
  }

  /** Makes a written entry findable by its product's id, its categories and its values. */
  #register(offset: number): void {
    const id = this.entries.items[offset + PRODUCT_ID] as number;
    if (id >= this.offsets.length) {
      const offsets = new Int32Array(Math.ceil(id * 1.25));
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    this.offsets[id] = offset;
    this.#updateLists(offset, 1);
  }

  #remove(id: number): void {
    const offset = this.offsets[id];
    if (!offset) return;
    const { items, length } = this.entries;
    this.#updateLists(offset, -1);
    items[offset + PRODUCT_ID] = REPLACED;
    this.offsets[id] = 0;
    this.#replacedLength += items[offset + ENTRY_LENGTH] as number;
    if (this.#replacedLength > length / 3) this.#compact();
  }

  #updateLists(offset: number, change: 1 | -1): void {
    const { items } = this.entries;
    const categoriesEnd = offset + (items[offset + CATEGORIES_END] as number);
    const end = offset + (items[offset + ENTRY_LENGTH] as number);
    this.size += change;
    this.#updates++;
    let at = offset + HEADER_LENGTH;
    for (; at < categoriesEnd; at++) this.#updateList(this.byCategory, items[at] as number, offset, change);
    while (at < end) {
      const blockEnd = at + 1 + (items[at] as number);
      for (at++; at < blockEnd; at += 2) this.#updateList(this.byValue, items[at] as number, offset, change);
    }
  }

  #updateList(lists: Map<number, ProductList>, id: number, offset: number, change: 1 | -1): void {
    let list = lists.get(id);
    if (!list) {
      list = new ProductList();
      lists.set(id, list);
    }
    if (list.lastUpdate === this.#updates) return;
    list.lastUpdate = this.#updates;
    list.products += change;
    if (change > 0) list.push(offset);
  }

  /** Copies the index without its replaced entries, so that edits do not make it grow for ever. */
  #compact(): void {
    const { items, length } = this.entries;
    this.entries = emptyEntries();
    this.byCategory.clear();
    this.byValue.clear();
    this.size = 0;
    this.#replacedLength = 0;
    for (let from = FIRST_ENTRY; from < length; from += items[from + ENTRY_LENGTH] as number) {
      if (items[from + PRODUCT_ID] === REPLACED) continue;
      const offset = this.entries.length;
      const end = from + (items[from + ENTRY_LENGTH] as number);
      for (let at = from; at < end; at++) this.entries.push(items[at] as number);
      this.#register(offset);
    }
  }
}

function emptyEntries(): IntList {
  const entries = new IntList();
  entries.length = FIRST_ENTRY;
  return entries;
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
