import { IntList } from '../../platform/int-list.js';
import { type Attributes, type AttributeValue, inRange, type RangeField } from './attributes.js';
import {
  BLOCKS_END,
  CATEGORIES_END,
  ENTRY_LENGTH,
  EVERY_VARIANT,
  FIRST_ENTRY,
  HEADER_LENGTH,
  PRODUCT_ID,
  REPLACED,
  UNKNOWN_WEIGHT,
  VARIANTS_PER_BLOCK,
  WIDE_BASE,
} from './index-entry.js';
import { FIRST_OWN_VALUE, isInStock, type ProductFacts, type VariantFacts } from './product-facts.js';

/** The products that are in one category, or have one filter value, as the offsets of their entries. */
export class ProductList extends IntList {
  /** How many products it has now. The list is longer, because replaced entries stay in it. */
  products = 0;
  /** The last update that changed it, so that a product with the value in several blocks is added once. */
  lastUpdate = 0;
}

/**
 * Every product for sale, held in memory so that listings are counted and sorted quickly. `index-entry.ts` describes
 * a product's entry. An edit marks the entry as replaced, and adds a new one at the end.
 */
export class FacetIndex {
  /** The offset of each product's entry, by product id. */
  offsets = new Int32Array(1024);
  entries = emptyEntries();
  readonly byCategory = new Map<number, ProductList>();
  readonly byValue = new Map<number, ProductList>();
  everything = new ProductList();
  #replacedLength = 0;
  #updates = 0;
  #ranges = rangesByField([]);

  #groupIds = new Map<number, number>();

  /** The number of products for sale. */
  get size(): number {
    return this.everything.products;
  }

  /** Products that are already in the index keep their ranges and groups until they are set again. */
  useAttributes({ ranges, values }: Attributes): void {
    this.#ranges = rangesByField(ranges);
    this.#groupIds = new Map(
      [...values.values()].flatMap(({ id, groupId }) => (groupId ? [[id, groupId]] : [])),
    );
  }

  /** Adds, replaces or removes a product. */
  set(facts: ProductFacts): void {
    this.#remove(facts[0]);
    if (facts.length === 1) return;
    const [id, [featured, rating, ratingCount, sold, namePrefix], categoryIds, sharedIds, variants] = facts;
    const { entries } = this;
    const offset = entries.length;
    const inStock = variants.filter(isInStock).length;
    // The entry's length and the end of its blocks are filled in once they are known.
    const header = [
      id,
      0,
      HEADER_LENGTH + categoryIds.length,
      0,
      inStock,
      featured,
      rating,
      ratingCount,
      sold,
    ];
    for (const number of header) entries.push(number);
    this.#writeWideNumber(namePrefix);
    for (const categoryId of categoryIds) entries.push(categoryId);
    for (let first = 0; first < variants.length; first += VARIANTS_PER_BLOCK) {
      this.#writeBlock(rating, sharedIds, variants.slice(first, first + VARIANTS_PER_BLOCK));
    }
    entries.items[offset + BLOCKS_END] = entries.length - offset;
    for (const variant of variants) {
      entries.push(variant[0]);
      entries.push(variant[2] ?? UNKNOWN_WEIGHT);
      this.#writeWideNumber(variant[1]);
    }
    entries.items[offset + ENTRY_LENGTH] = entries.length - offset;
    this.#register(offset);
  }

  #writeWideNumber(number: number): void {
    this.entries.push(Math.floor(number / WIDE_BASE));
    this.entries.push(number % WIDE_BASE);
  }

  #writeBlock(rating: number, sharedIds: number[], variants: VariantFacts[]): void {
    const { entries } = this;
    entries.push(0);
    const block = entries.length;
    for (const valueId of sharedIds) this.#writeAssigned(block, valueId, EVERY_VARIANT);
    this.#writeRanges(block, this.#ranges.rating, rating, EVERY_VARIANT);
    for (const [at, variant] of variants.entries()) this.#writeVariant(block, variant, 1 << at);
    entries.items[block - 1] = entries.length - block;
  }

  #writeVariant(block: number, variant: VariantFacts, bit: number): void {
    const { price, weight, stock, sale } = this.#ranges;
    this.#writeRanges(block, price, variant[1], bit);
    this.#writeRanges(block, weight, variant[2], bit);
    this.#writeRanges(block, stock, variant[3], bit);
    this.#writeRanges(block, sale, variant[4], bit);
    for (let at = FIRST_OWN_VALUE; at < variant.length; at++)
      this.#writeAssigned(block, variant[at] as number, bit);
  }

  /** A variant that has a shade also has the colour that the shade is grouped under. */
  #writeAssigned(block: number, valueId: number, bits: number): void {
    this.#writeValue(block, valueId, bits);
    const groupId = this.#groupIds.get(valueId);
    if (groupId) this.#writeValue(block, groupId, bits);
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
    if (this.#replacedLength > length / 3) this.compact();
  }

  #updateLists(offset: number, change: 1 | -1): void {
    const { items } = this.entries;
    const categoriesEnd = offset + (items[offset + CATEGORIES_END] as number);
    const end = offset + (items[offset + BLOCKS_END] as number);
    this.everything.products += change;
    if (change > 0) this.everything.push(offset);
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

  /**
   * Copies the index without its replaced entries, so that edits do not make it grow for ever. Each category's
   * products are put together, because memory is read several times faster in a row than here and there.
   */
  compact(): void {
    const { items, length } = this.entries;
    const lists = [...[...this.byCategory.values()].sort((a, b) => b.products - a.products), this.everything];
    this.entries = emptyEntries(length - this.#replacedLength);
    this.byCategory.clear();
    this.byValue.clear();
    this.everything = new ProductList();
    this.#replacedLength = 0;
    const move = (from: number): void => {
      if (items[from + PRODUCT_ID] === REPLACED) return;
      const offset = this.entries.length;
      const end = from + (items[from + ENTRY_LENGTH] as number);
      for (let at = from; at < end; at++) this.entries.push(items[at] as number);
      items[from + PRODUCT_ID] = REPLACED;
      this.#register(offset);
    };
    for (const list of lists) list.items.subarray(0, list.length).forEach(move);
  }
}

function emptyEntries(room = 0): IntList {
  const entries = new IntList(room);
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
