import { isRefused, type Refused, refused } from '../../platform/refused.js';
import { placed } from './positions.js';
import { nameKey, RECORD_LIMITS } from './product-record.js';
import type { VariantFields } from './variant-merge.js';

export interface EditableVariant extends Omit<VariantFields, 'position'> {
  /** 0 until it is stored. */
  id: number;
  pictureId: number | null;
}

export interface VariantSet {
  optionNames: string[];
  variants: EditableVariant[];
}

export interface OptionEdit {
  /** Its name when the form was opened. Empty for a new option. */
  was: string;
  /** Empty removes the option. */
  name: string;
  added: string[];
}

export interface VariantEdit extends Omit<EditableVariant, 'id'> {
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

type Draft = EditableVariant & { row?: VariantEdit };

const keyOf = (options: readonly string[]): string => nameKey(options.join('\n'));

function applyRows(stored: VariantSet, options: OptionEdit[], rows: VariantEdit[]): Draft[] {
  const sources = options.map(({ was }) => (was ? stored.optionNames.indexOf(was) : -1));
  const rowsById = new Map(rows.map((row) => [row.id, row]));
  const storedIds = new Set<number | null>(stored.variants.map(({ id }) => id));

  function draft(row: VariantEdit, before?: EditableVariant): Draft {
    const { sku, price, salePrice, weight, pictureId } = row;
    const stock = before && row.stock === row.shownStock ? before.stock : row.stock;
    const values = options.map((_, at) => row.options[at] ?? before?.options[at] ?? '');
    return { id: before?.id ?? 0, sku, options: values, price, salePrice, weight, stock, pictureId, row };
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
    const blank = { id: 0, sku: '', pictureId: null, row: undefined, stock: draft.stock === null ? null : 0 };
    const copies = added.map((value) => ({ ...draft, ...blank, options: draft.options.with(at, value) }));
    return [draft, ...copies.filter(({ options }) => !present.has(keyOf(options)))];
  });
}

function checkOptions(options: OptionEdit[]): Refused | undefined {
  for (const [at, { was, name, added }] of options.entries()) {
    if (!name && added.length > 0) return refused(`option.${at}.name`, 'Name the option, such as Size.');
    if (name && !was && added.length === 0) return refused(`option.${at}.added`, 'List its values.');
    if (name !== was && name && options.some((o, i) => i !== at && nameKey(o.name) === nameKey(name)))
      return refused(`option.${at}.name`, 'Another option has this name.');
  }
  if (options.filter(({ name }) => name).length <= RECORD_LIMITS.options) return undefined;
  return refused('variants', `A product can have at most ${RECORD_LIMITS.options} options.`);
}

function fault(draft: Draft, field: string, sentence: string): Refused {
  return draft.row
    ? refused(draft.row.prefix + field, sentence)
    : refused('variants', `${draft.options.join(' / ')}: ${sentence}`);
}

/** Imported variants may be alike or lack a value, so only those whose options change are held to the rules. */
function checkVariants(drafts: Draft[], stored: VariantSet, published: boolean): Refused | undefined {
  if (drafts.length === 0) return refused('variants', 'A product needs at least one variant.');
  const storedKeys = new Map(stored.variants.map(({ id, options }) => [id, keyOf(options)]));
  const uses = new Map<string, number>();
  for (const { options } of drafts) uses.set(keyOf(options), (uses.get(keyOf(options)) ?? 0) + 1);
  for (const draft of drafts) {
    const { id, options, price, salePrice } = draft;
    const name = options.join(' / ');
    if (storedKeys.get(id) !== keyOf(options)) {
      if (options.includes('')) return refused('variants', `“${name}” needs a value for every option.`);
      if ((uses.get(keyOf(options)) ?? 0) > 1)
        return refused(
          'variants',
          name
            ? `Two variants would be “${name}”. Change or remove one.`
            : 'Without options a product has one variant. Remove the others.',
        );
    }
    if (price === null && (published || salePrice !== null))
      return fault(draft, 'price', published ? 'Enter a price, or save as a draft.' : 'Enter a price.');
    if (price !== null && salePrice !== null && salePrice >= price)
      return fault(draft, 'salePrice', 'The sale price must be below the price.');
  }
  return undefined;
}

function expand(drafts: Draft[], options: OptionEdit[]): Draft[] | Refused {
  let expanded = drafts;
  for (const [at, option] of options.entries()) {
    expanded = addValues(expanded, option, at);
    if (expanded.length > RECORD_LIMITS.variants)
      return refused('variants', `A product can have at most ${RECORD_LIMITS.variants} variants.`);
  }
  return expanded;
}

/** The product's variants, in order, once a form is applied. Those that stay keep their ids. */
export function editVariants(
  stored: VariantSet,
  edits: VariantEdits,
  published: boolean,
): VariantSet | Refused {
  // Somebody else may have added an option that the form never showed.
  const unseen = stored.optionNames.filter((name) => !edits.options.some(({ was }) => was === name));
  const options = [...edits.options, ...unseen.map((name) => ({ was: name, name, added: [] }))];
  const expanded = checkOptions(options) ?? expand(applyRows(stored, options, edits.rows), options);
  if (isRefused(expanded)) return expanded;

  const drafts = expanded.map((draft) => ({
    ...draft,
    options: draft.options.filter((_, at) => options[at]?.name),
    price: edits.every.price ?? draft.price,
    weight: edits.every.weight ?? draft.weight,
    stock: edits.every.stock ?? draft.stock,
  }));
  return (
    checkVariants(drafts, stored, published) ?? {
      optionNames: options.map(({ name }) => name).filter(Boolean),
      variants: drafts.map(({ row: _, ...variant }) => variant),
    }
  );
}
