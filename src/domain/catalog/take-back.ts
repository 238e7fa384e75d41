import { isDeepStrictEqual } from 'node:util';
import type { ColumnList } from '../../platform/column-list.js';
import { groupBy } from '../../platform/group-by.js';
import { PRODUCT_COLUMNS, type ProductFields, VARIANT_COLUMNS } from './columns.js';
import { CATALOG_LIMITS } from './limits.js';
import { changeOf, compareCategories, type ProductChange } from './product-change.js';
import type { Differences, HeldValue, Moves } from './revision.js';
import type { StoredProduct, StoredVariant } from './stored-product.js';

/** What taking revisions back needs to know of the shop as it is now. */
export interface Surroundings {
  /** Those ordered since the earliest of the revisions. */
  orderedVariantIds: ReadonlySet<number>;
  /** Of the rows that the revisions point at, those that still exist. Each filter value has its filter's id. */
  categoryIds: ReadonlySet<number>;
  pictureIds: ReadonlySet<number>;
  valueTypes: ReadonlyMap<number, number>;
  /** The product that has each address. */
  slugOwners: ReadonlyMap<string, number>;
}

function changedSince(label: string): string {
  return `“${label.charAt(0).toUpperCase()}${label.slice(1)}” was changed since`;
}

function keyOf([variantId, valueId]: HeldValue): string {
  return `${variantId}:${valueId}`;
}

/** Columns with one label, such as a description and its plain text, go back together or not at all. */
function movedGroups<Fields>(
  list: ColumnList<Fields>,
  current: Fields,
  moves: Moves<Fields>,
): { label: string; earlier: Partial<Fields>; isAsLeft: boolean }[] {
  const moved = list.columns.filter(({ field }) => moves[field]);
  return [...groupBy(moved, ({ label }) => label)].flatMap(([label, columns]) => {
    const isAt = (side: 0 | 1): boolean =>
      columns.every(({ field }) => isDeepStrictEqual(current[field], moves[field]?.[side]));
    const earlier = Object.fromEntries(columns.map(({ field }) => [field, moves[field]?.[0]]));
    return isAt(0) ? [] : { label, earlier: earlier as Partial<Fields>, isAsLeft: isAt(1) };
  });
}

/** A product on its way back through its revisions. A part goes back only while it is as the revision left it. */
class Rewind {
  readonly reasons = new Set<string>();
  private fields: ProductFields;
  private variants: Map<number, StoredVariant>;
  private categoryIds: number[];
  private readonly values: Map<string, HeldValue>;

  constructor(
    private readonly stored: StoredProduct,
    private readonly shop: Surroundings,
    private readonly keepsStock: boolean,
  ) {
    this.fields = stored;
    this.variants = new Map(stored.variants.map((variant) => [variant.id, variant]));
    this.categoryIds = stored.categoryIds;
    const held = stored.associations.map(({ variantId, valueId }): HeldValue => [variantId, valueId]);
    this.values = new Map(held.map((value) => [keyOf(value), value]));
  }

  takeBack(differences: Differences): void {
    if (differences.note) this.reasons.add('changes to pictures are not taken back');
    this.takeBackFields(differences);
    this.takeBackOptions(differences);
    for (const { id, fields } of differences.variants ?? []) this.takeBackVariant(id, fields);
    this.takeBackCategories(differences);
    this.takeBackAttributes(differences);
  }

  private takeBackFields({ fields = {} }: Differences): void {
    const moves = { ...fields, optionNames: undefined };
    for (const { label, earlier, isAsLeft } of movedGroups(PRODUCT_COLUMNS, this.fields, moves)) {
      const owner = this.shop.slugOwners.get(earlier.slug ?? '') ?? this.stored.id;
      if (!isAsLeft) this.reasons.add(changedSince(label));
      else if (owner !== this.stored.id) this.reasons.add('another product has the former address');
      else this.fields = { ...this.fields, ...earlier };
    }
  }

  private takeBackVariant(id: number, moves: Moves<StoredVariant>): void {
    const current = this.variants.get(id);
    if (!current) return void this.reasons.add('a variant was deleted since');
    const wanted = { ...current };
    const own = { ...moves, options: undefined, ...(this.keepsStock && { stock: undefined }) };
    for (const { label, earlier, isAsLeft } of movedGroups(VARIANT_COLUMNS, current, own)) {
      // The count alone cannot tell: stock that is not counted sells without changing.
      if ('stock' in earlier && this.shop.orderedVariantIds.has(id)) this.reasons.add('stock was sold since');
      else if (!isAsLeft) this.reasons.add(changedSince(label));
      else if (earlier.pictureId && !this.shop.pictureIds.has(earlier.pictureId))
        this.reasons.add('a picture was deleted since');
      else Object.assign(wanted, earlier);
    }
    if (wanted.salePrice !== null && wanted.price !== null && wanted.salePrice >= wanted.price) {
      this.reasons.add('the sale price would not be below the price');
      Object.assign(wanted, { price: current.price, salePrice: current.salePrice });
    }
    this.variants.set(id, wanted);
  }

  /** Its picture may have been fetched since, and its neighbours may have moved. */
  private isAsAdded(added: StoredVariant): boolean {
    const current = this.variants.get(added.id);
    if (!current) return true;
    const { pictureId, position, stock } = current;
    const expected = { ...added, pictureId, position, ...(this.keepsStock && { stock }) };
    return isDeepStrictEqual(VARIANT_COLUMNS.changed(current, VARIANT_COLUMNS.merge(current, expected)), {});
  }

  /** The options, the variants that they make and those variants' filter values are one whole. */
  private takeBackOptions(differences: Differences): void {
    const { fields, addedVariants = [], removedVariants = [] } = differences;
    const renamed = (differences.variants ?? []).filter((variant) => variant.fields.options);
    if (!fields?.optionNames && addedVariants.length + removedVariants.length + renamed.length === 0) return;
    if (addedVariants.some(({ id }) => this.shop.orderedVariantIds.has(id)))
      return void this.reasons.add('a new variant was ordered since');

    const optionNames = fields?.optionNames?.[0] ?? this.fields.optionNames;
    const variants = new Map(this.variants);
    for (const { id } of addedVariants) variants.delete(id);
    for (const { id, options } of renamed) {
      const current = variants.get(id);
      if (current) variants.set(id, { ...current, options });
    }
    for (const removed of removedVariants.filter(({ id }) => !variants.has(id))) {
      const pictureId = this.shop.pictureIds.has(removed.pictureId ?? 0) ? removed.pictureId : null;
      variants.set(removed.id, { ...VARIANT_COLUMNS.initial, ...removed, pictureId });
    }

    const isEither = (move: string[][] | undefined, now: string[] | undefined): boolean =>
      !move || move.some((side) => isDeepStrictEqual(side, now));
    const combinations = [...variants.values()].map(({ options }) => options);
    const isSound =
      isEither(fields?.optionNames, this.fields.optionNames) &&
      renamed.every((variant) => isEither(variant.fields.options, this.variants.get(variant.id)?.options)) &&
      addedVariants.every((added) => this.isAsAdded(added)) &&
      variants.size > 0 &&
      variants.size <= CATALOG_LIMITS.variants &&
      combinations.every(({ length }) => length === optionNames.length) &&
      new Set(combinations.map((options) => JSON.stringify(options))).size === variants.size;
    if (!isSound) return void this.reasons.add('the variants were changed since');

    this.fields = { ...this.fields, optionNames };
    this.variants = variants;
    const ofVariants = (values: HeldValue[] = []): HeldValue[] =>
      values.filter(([variantId, valueId]) => variantId !== null && this.shop.valueTypes.has(valueId));
    this.swapValues(ofVariants(differences.addedValues), ofVariants(differences.removedValues));
  }

  private takeBackCategories({ addedCategoryIds = [], removedCategoryIds = [] }: Differences): void {
    const kept = this.categoryIds.filter((id) => !addedCategoryIds.includes(id));
    const wanted = [...new Set([...kept, ...removedCategoryIds])];
    if (kept.length === this.categoryIds.length && wanted.length === kept.length) return;
    const isAsLeft = addedCategoryIds.every((id) => this.categoryIds.includes(id));
    if (!removedCategoryIds.every((id) => this.shop.categoryIds.has(id)))
      this.reasons.add('the former category was merged or deleted since');
    else if (!isAsLeft || wanted.length === 0 || wanted.length > CATALOG_LIMITS.categories)
      this.reasons.add('the categories were changed since');
    else this.categoryIds = wanted;
  }

  /** One filter at a time, so that a brand that was changed since does not hold back a material. */
  private takeBackAttributes({ addedValues = [], removedValues = [] }: Differences): void {
    const shared = [...addedValues, ...removedValues].filter(([variantId]) => variantId === null);
    const byType = groupBy(shared, ([, valueId]) => this.shop.valueTypes.get(valueId));
    if (byType.has(undefined)) return void this.reasons.add('a filter value was merged or deleted since');
    const isHeld = (value: HeldValue): boolean => this.values.has(keyOf(value));
    for (const values of byType.values()) {
      const added = values.filter((value) => addedValues.includes(value));
      const removed = values.filter((value) => removedValues.includes(value));
      if (added.every(isHeld)) this.swapValues(added, removed);
      else if (added.some(isHeld) || !removed.every(isHeld))
        this.reasons.add('an attribute was changed since');
    }
  }

  private swapValues(going: HeldValue[], coming: HeldValue[]): void {
    for (const value of going) this.values.delete(keyOf(value));
    for (const value of coming) this.values.set(keyOf(value), value);
  }

  toChange(): ProductChange {
    const { stored } = this;
    if (this.fields.published && [...this.variants.values()].some(({ price }) => price === null)) {
      this.reasons.add('a published product needs a price');
      return changeOf(stored.id, {});
    }
    const storedVariants = new Map(stored.variants.map((variant) => [variant.id, variant]));
    const storedKeys = new Set(
      stored.associations.map(({ variantId, valueId }) => keyOf([variantId, valueId])),
    );
    return changeOf(stored.id, {
      fields: PRODUCT_COLUMNS.changed(stored, this.fields),
      // A variant comes back under its own id, which older revisions know it by.
      variants: [...this.variants].map(([id, variant]) => {
        const before = storedVariants.get(id);
        return { id, isNew: !before, fields: before ? VARIANT_COLUMNS.changed(before, variant) : variant };
      }),
      removedVariantIds: [...storedVariants.keys()].filter((id) => !this.variants.has(id)),
      ...compareCategories(
        stored.categoryIds,
        this.categoryIds.map((id) => ({ id })),
      ),
      addedAssociations: [...this.values]
        .filter(
          ([key, [variantId]]) =>
            !storedKeys.has(key) && (variantId === null || this.variants.has(variantId)),
        )
        .map(([, [variantId, id]]) => ({
          variant: variantId === null ? null : { id: variantId },
          value: { id },
        })),
      removedAssociations: stored.associations.filter(
        ({ variantId, valueId }) => !this.values.has(keyOf([variantId, valueId])),
      ),
    });
  }
}

/** The change that takes back the revisions, given newest first, and the reasons for whatever it leaves alone. */
export function takeBack(
  product: StoredProduct,
  revisions: Differences[],
  shop: Surroundings,
  { keepsStock = false } = {},
): { change: ProductChange; reasons: string[] } {
  const rewind = new Rewind(product, shop, keepsStock);
  for (const differences of revisions) rewind.takeBack(differences);
  return { change: rewind.toChange(), reasons: [...rewind.reasons] };
}

/** Whether any of a product's revisions, given newest first, still stands. An undo and what it undid cancel out. */
export function anyStands(revisions: { editId: number; undoesId: number | null }[]): boolean {
  const undone = new Set<number>();
  for (const { editId, undoesId } of revisions) {
    if (undone.has(editId)) continue;
    if (undoesId === null) return true;
    undone.add(undoesId);
  }
  return false;
}
