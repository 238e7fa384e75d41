import { type Failure, failure, type Result, success } from '../../platform/result.js';
import { VARIANT_COLUMNS, type VariantFields } from './columns.js';
import { CATALOG_LIMITS } from './limits.js';
import { nameKey } from './names.js';
import { placed } from './positions.js';
import type { StoredVariant } from './stored-product.js';

export interface VariantSet {
  optionNames: string[];
  variants: StoredVariant[];
}

export interface OptionEdit {
  /** Its name when the form was opened. Empty for a new option. */
  was: string;
  /** Empty removes the option. */
  name: string;
  added: string[];
}

/** A field that is left out keeps its value. */
export interface VariantEdit extends Partial<Omit<VariantFields, 'position'>> {
  /** What the names of its fields begin with, for messages. */
  prefix: string;
  id: number | null;
  /** A stock that was left as shown is not written: a sale may have lowered it since. */
  shownStock: number | null;
  place: number | null;
  remove: boolean;
}

export interface VariantEdits {
  options: OptionEdit[];
  /** Their `options` follow the list above. A variant without a row stays as it is. */
  rows: VariantEdit[];
  /** Null leaves each variant its own. */
  every: { price: number | null; weight: number | null; stock: number | null };
}

type Draft = StoredVariant & { row?: VariantEdit };

const keyOf = (options: readonly string[]): string => nameKey(options.join('\n'));

function applyRows(stored: VariantSet, options: OptionEdit[], rows: VariantEdit[]): Draft[] {
  const sources = options.map(({ was }) => (was ? stored.optionNames.indexOf(was) : -1));
  const rowsById = new Map(rows.map((row) => [row.id, row]));
  const storedIds = new Set<number | null>(stored.variants.map(({ id }) => id));

  function draft(row: VariantEdit, before?: StoredVariant): Draft {
    const fields = VARIANT_COLUMNS.merge(before ?? VARIANT_COLUMNS.initial, {
      ...row,
      options: options.map((_, at) => row.options?.[at] ?? before?.options[at] ?? ''),
      stock: before && row.stock === row.shownStock ? before.stock : row.stock,
    });
    return { ...fields, id: before?.id ?? 0, row };
  }
  const kept = stored.variants.map((variant): Draft => {
    const aligned = { ...variant, options: sources.map((source) => variant.options[source] ?? '') };
    const row = rowsById.get(variant.id);
    return row ? draft(row, aligned) : aligned;
  });
  const fresh = rows.filter(({ id }) => !storedIds.has(id)).map((row) => draft(row));
  return placed([...kept, ...fresh], ({ row }) => row?.place).filter(({ row }) => !row?.remove);
}

/** A new option's first value goes to the variants there are. Every other value is combined with each of them. */
function addValues(drafts: Draft[], { was, added }: OptionEdit, at: number): Draft[] {
  if (added.length === 0) return drafts;
  const valued = was ? drafts : drafts.map((d) => ({ ...d, options: d.options.with(at, added[0] ?? '') }));
  const present = new Set(valued.map(({ options }) => keyOf(options)));
  const siblingsOf = ({ options }: Draft): string => keyOf(options.with(at, ''));
  const lastSiblings = new Map(valued.map((draft) => [siblingsOf(draft), draft]));
  return valued.flatMap((draft) => {
    if (lastSiblings.get(siblingsOf(draft)) !== draft) return [draft];
    const { price, salePrice, cost, contents, weight, stock } = draft;
    const alike = {
      ...VARIANT_COLUMNS.initial,
      id: 0,
      price,
      salePrice,
      cost,
      contents,
      weight,
      stock: stock === null ? null : 0,
    };
    const copies = added.map((value) => ({ ...alike, options: draft.options.with(at, value) }));
    return [draft, ...copies.filter(({ options }) => !present.has(keyOf(options)))];
  });
}

function checkOptions(options: OptionEdit[]): Failure | undefined {
  for (const [at, { was, name, added }] of options.entries()) {
    if (!name && added.length > 0)
      return failure('option-unnamed', 'Name the option, such as Size.', `option.${at}.name`);
    if (name && !was && added.length === 0)
      return failure('option-empty', 'List its values.', `option.${at}.added`);
    if (name !== was && name && options.some((o, i) => i !== at && nameKey(o.name) === nameKey(name)))
      return failure('name-taken', 'Another option has this name.', `option.${at}.name`);
  }
  if (options.filter(({ name }) => name).length <= CATALOG_LIMITS.options) return undefined;
  return failure(
    'too-many-options',
    `A product can have at most ${CATALOG_LIMITS.options} options.`,
    'variants',
  );
}

/** A variant on another page of the editor has no field to put the reason beside, so it is named. */
function variantFailure(draft: Draft, code: string, reason: string, field: string): Failure {
  return draft.row
    ? failure(code, reason, draft.row.prefix + field)
    : failure(code, `${draft.options.join(' / ')}: ${reason}`, 'variants');
}

/** Imported variants may be alike or lack a value, so only those whose options change are held to the rules. */
function checkVariants(drafts: Draft[], stored: VariantSet, published: boolean): Failure | undefined {
  if (drafts.length === 0) return failure('no-variants', 'A product needs at least one variant.', 'variants');
  const storedKeys = new Map(stored.variants.map(({ id, options }) => [id, keyOf(options)]));
  const uses = new Map<string, number>();
  for (const { options } of drafts) uses.set(keyOf(options), (uses.get(keyOf(options)) ?? 0) + 1);
  for (const draft of drafts) {
    const { id, options, price, salePrice } = draft;
    const name = options.join(' / ');
    if (storedKeys.get(id) !== keyOf(options)) {
      if (options.includes(''))
        return failure('option-value-missing', `“${name}” needs a value for every option.`, 'variants');
      if ((uses.get(keyOf(options)) ?? 0) > 1)
        return failure(
          'duplicate-variant',
          name
            ? `Two variants would be “${name}”. Change or remove one.`
            : 'Without options a product has one variant. Remove the others.',
          'variants',
        );
    }
    if (price === null && (published || salePrice !== null))
      return variantFailure(
        draft,
        'price-missing',
        published ? 'Enter a price, or save as a draft.' : 'Enter a price.',
        'price',
      );
    if (price !== null && salePrice !== null && salePrice >= price)
      return variantFailure(
        draft,
        'sale-price-too-high',
        'The sale price must be below the price.',
        'salePrice',
      );
  }
  return undefined;
}

function expand(drafts: Draft[], options: OptionEdit[]): Result<Draft[]> {
  let expanded = drafts;
  for (const [at, option] of options.entries()) {
    expanded = addValues(expanded, option, at);
    if (expanded.length > CATALOG_LIMITS.variants)
      return failure(
        'too-many-variants',
        `A product can have at most ${CATALOG_LIMITS.variants} variants.`,
        'variants',
      );
  }
  return success(expanded);
}

/** The product's variants, in order, once a form is applied. Those that stay keep their ids. */
export function editVariants(
  stored: VariantSet,
  edits: VariantEdits,
  published: boolean,
): Result<VariantSet> {
  // Somebody else may have added an option that the form never showed.
  const unseen = stored.optionNames.filter((name) => !edits.options.some(({ was }) => was === name));
  const options = [...edits.options, ...unseen.map((name) => ({ was: name, name, added: [] }))];
  const expanded = checkOptions(options) ?? expand(applyRows(stored, options, edits.rows), options);
  if (!expanded.ok) return expanded;

  const drafts = expanded.value.map((draft) => ({
    ...draft,
    options: draft.options.filter((_, at) => options[at]?.name),
    price: edits.every.price ?? draft.price,
    weight: edits.every.weight ?? draft.weight,
    stock: edits.every.stock ?? draft.stock,
  }));
  return (
    checkVariants(drafts, stored, published) ??
    success({
      optionNames: options.map(({ name }) => name).filter(Boolean),
      variants: drafts.map(({ row: _, ...variant }, position) => ({ ...variant, position })),
    })
  );
}
