import { z } from 'zod';
import { CATALOG_LIMITS as LIMITS } from '../../../domain/catalog/limits.js';
import { type CategoryPath, nameKey } from '../../../domain/catalog/names.js';
import { CONTENT_UNITS, readContents } from '../../../domain/catalog/unit-price.js';
import type { VariantEdit, VariantEdits } from '../../../domain/catalog/variant-edits.js';
import type { ProductEdit } from '../../../services/catalog/save-product.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, type ReadForm, readForm } from '../../../web/forms/form.js';
import { readRows, slugField } from '../../../web/forms/rows.js';
import { readPictureRows } from './product-form-pictures.js';

const MAX_DESCRIPTION_LENGTH = 300_000;
const MAX_COUNT = 1_000_000_000;

const label = fields.text({ max: LIMITS.label });
export const count = fields.optional(fields.wholeNumber({ min: 0, max: MAX_COUNT }));

/** Several short texts in one field, without repeats. */
export function list(separator: RegExp, maxItems: number): z.ZodType<string[]> {
  return fields.field((typed, refuse) => {
    const items = typed
      .split(separator)
      .map((item) => item.replace(/\s+/g, ' ').trim())
      .filter(Boolean);
    if (items.length > maxItems) return refuse({ text: `List at most ${maxItems}.` });
    if (items.some((item) => item.length > LIMITS.label))
      return refuse({ text: `Each can have at most ${LIMITS.label} characters.` });
    return [...new Map(items.map((item) => [nameKey(item), item])).values()];
  });
}

/** "Hats", or "Headwear > Hats" with its department first. */
function categoryPath(): z.ZodType<CategoryPath | null> {
  return fields.field((typed, refuse) => {
    const [first, ...rest] = typed
      .split(/[>›]/)
      .map((name) => name.trim())
      .filter(Boolean);
    if (!first) return null;
    if (typed.length > LIMITS.label || rest.length > LIMITS.categoryDepth)
      return refuse({ text: 'This is too long for a category.' });
    return rest.length > 0 ? { department: first, names: rest } : { names: [first] };
  });
}

/** A theme's editor may lack a field that was added later, and the stored value then stays. */
function ifSent<Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> {
  return z
    .string()
    .pipe(schema as z.ZodType<Value, string>)
    .optional();
}

function contents(): z.ZodType<string> {
  const text = `Enter an amount and one of ${CONTENT_UNITS.join(', ')}, such as 750 ml. Write no separator for thousands.`;
  return fields.field((typed, refuse) => typed.trim() && (readContents(typed) ?? refuse({ text })));
}

const detailsSchema = z.object({
  name: fields.text({ max: LIMITS.label, required: true }),
  slug: slugField(),
  summary: fields.text({ max: 5000 }),
  description: fields.text({ max: MAX_DESCRIPTION_LENGTH, multiline: true }),
  specifications: ifSent(fields.text({ max: LIMITS.specifications, multiline: true })),
  seoTitle: ifSent(fields.text({ max: LIMITS.seoText })),
  seoDescription: ifSent(fields.text({ max: LIMITS.seoText, multiline: true })),
  tags: list(/,/, 1000),
  published: fields.checkbox(),
  featuredOnFront: fields.checkbox(),
  featuredInDepartment: fields.checkbox(),
  reviewsEnabled: fields.checkbox(),
  externalUrl: fields.optional(fields.link()),
  externalLabel: label,
  categories: fields.many(fields.id()),
  namedCategory: categoryPath(),
});

const attributeSchema = z
  .object({ name: label, values: list(/\n/, LIMITS.attributeValues) })
  .refine(({ name, values }) => name || values.length === 0, {
    path: ['name'],
    message: 'Name the attribute, such as Material.',
  });

const optionSchema = z.object({ was: fields.field((typed) => typed), name: label, added: list(/,/, 250) });

function readVariantRows(form: Form, digits: number, optionCount: number): VariantEdit[] {
  const amount = fields.optional(fields.amount(digits));
  const schema = z.object({
    id: fields.optional(fields.id()),
    sku: fields.text({ max: LIMITS.sku }),
    barcode: ifSent(fields.text({ max: LIMITS.barcode })),
    cost: ifSent(amount),
    contents: ifSent(contents()),
    price: amount,
    salePrice: amount,
    weight: count,
    stock: count,
    shownStock: count,
    pictureId: fields.optional(fields.id()),
    place: fields.optional(fields.wholeNumber({ min: 1, max: 2 * LIMITS.variants })),
    remove: fields.checkbox(),
    spare: fields.checkbox(),
  });
  const names = Array.from({ length: optionCount }, (_, at) => `option${at}`);
  const optionRows = readRows(
    form,
    'variant',
    z.object(Object.fromEntries(names.map((name) => [name, label]))),
  );
  const optionsByRow = new Map(optionRows.map((row) => [row.prefix, names.map((name) => row[name] ?? '')]));
  return readRows(form, 'variant', schema).flatMap(({ spare, ...row }) => {
    const options = optionsByRow.get(row.prefix) ?? [];
    const typed = [
      ...options,
      row.sku,
      row.barcode,
      row.price,
      row.salePrice,
      row.weight,
      row.stock,
      row.cost,
      row.contents,
    ];
    if (spare && !typed.some(Boolean)) return [];
    return { ...row, options };
  });
}

function readVariants(form: Form, digits: number): VariantEdits {
  const options = readRows(form, 'option', optionSchema).slice(0, LIMITS.options + 1);
  const everySchema = z.object({
    price: fields.optional(fields.amount(digits)),
    weight: count,
    stock: count,
  });
  const [every = { price: null, weight: null, stock: null }] = readRows(form, 'every', everySchema);
  return { options, rows: readVariantRows(form, digits, options.length), every };
}

export function readProductForm(
  body: object,
  digits: number,
  uploadProblems: string[],
): ReadForm<ProductEdit> {
  const read = readForm(detailsSchema, body);
  const { form } = read;
  const attributes = readRows(form, 'attribute', attributeSchema);
  const variants = readVariants(form, digits);
  const pictures = readPictureRows(form);
  if (attributes.flatMap(({ values }) => values).length > LIMITS.attributeValues)
    form.errors.form = { text: `A product can have at most ${LIMITS.attributeValues} attribute values.` };
  if (uploadProblems.length > 0) form.errors.pictures = { text: uploadProblems.join(' ') };
  if (!read.ok || Object.keys(form.errors).length > 0) return { ok: false, form };
  const { categories, namedCategory, ...details } = read.data;
  return {
    ok: true,
    form,
    data: { details, categoryIds: categories, namedCategory, attributes, variants, pictures },
  };
}
