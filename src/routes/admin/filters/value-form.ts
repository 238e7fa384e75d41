import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import type { AttributeType, AttributeValue } from '../../../domain/filters/attributes.js';
import { rangeName } from '../../../domain/filters/range-names.js';
import { guessColours, MAX_SWATCH_COLOURS, readColours } from '../../../domain/filters/swatches.js';
import type { ShopSettings } from '../../../domain/settings/shop.js';
import { toDecimal } from '../../../platform/money.js';
import type { ValueEdit } from '../../../services/filters/attributes.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, type ReadForm, readForm, withError } from '../../../web/forms/form.js';
import { slugField } from '../../../web/forms/rows.js';

export interface Scale {
  unit: string;
  digits: number;
}

/** What a type's bounds are typed in. Undefined when its values have none that an owner could change. */
export function scaleOf({ field }: AttributeType, { currency, digits }: ShopSettings): Scale | undefined {
  if (field === 'price') return { unit: currency, digits };
  if (field === 'weight') return { unit: 'g', digits: 0 };
  return field === 'rating' ? { unit: 'stars', digits: 2 } : undefined;
}

/** "In stock" and "On sale" can be renamed, but neither added to nor deleted. */
export function hasFixedValues({ field }: AttributeType): boolean {
  return field === 'stock' || field === 'sale';
}

/** What the colour picker opens with. It cannot be empty, so only another colour counts as picked. */
function firstColour({ name, chosenSwatch }: AttributeValue): string {
  return (chosenSwatch?.split('/') ?? guessColours(name))[0] ?? '#808080';
}

function swatchField(): z.ZodType<string | null> {
  const text = `Type up to ${MAX_SWATCH_COLOURS} colours with a slash between them, such as #1f2a44 or navy/white.`;
  return fields.optional(fields.field((typed, refuse) => readColours(typed)?.join('/') ?? refuse({ text })));
}

export function valueForm(value: AttributeValue, shop: ShopSettings): Form {
  const { type, slug, name, lowerBound, upperBound } = value;
  const digits = scaleOf(type, shop)?.digits ?? 0;
  const typed = (bound: number | null): string => (bound === null ? '' : toDecimal(bound, digits));
  // A name that only spells out the bounds is left empty, so that it follows them.
  const follows = type.field && !hasFixedValues(type) && name === rangeName(type.field, value, shop);
  return formOf({
    slug,
    name: follows ? '' : name,
    lowerBound: typed(lowerBound),
    upperBound: typed(upperBound),
    swatch: value.chosenSwatch,
    picked: firstColour(value),
    shownPick: firstColour(value),
    group: type.values.find(({ id }) => id === value.groupId)?.name,
  });
}

export function readValueForm(
  body: object,
  { type, value, shop }: { type: AttributeType; value?: AttributeValue; shop: ShopSettings },
): ReadForm<Omit<ValueEdit, 'id' | 'typeId'>> {
  const scale = scaleOf(type, shop);
  const bound = (stored: number | null = null): z.ZodType<number | null> =>
    scale ? fields.optional(fields.amount(scale.digits)) : fields.field(() => stored);
  const schema = z
    .object({
      name: fields.text({ max: CATALOG_LIMITS.label, required: !scale }),
      slug: slugField(),
      lowerBound: bound(value?.lowerBound),
      upperBound: bound(value?.upperBound),
      swatch: swatchField(),
      picked: swatchField(),
      shownPick: swatchField(),
      group: fields.text({ max: CATALOG_LIMITS.label }),
    })
    .transform(({ swatch, picked, shownPick, group, ...range }) => ({
      ...range,
      ...(!type.field &&
        'swatch' in body && { chosenSwatch: picked && picked !== shownPick ? picked : swatch }),
      ...(!type.field && 'group' in body && { group }),
    }));
  const read = readForm(schema, body);
  if (!read.ok || !scale || !type.field) return read;
  const { name, lowerBound, upperBound } = read.data;
  if (lowerBound === null && upperBound === null)
    return {
      ok: false,
      form: withError(read.form, 'lowerBound', { text: 'Give at least one end of the range.' }),
    };
  if (upperBound !== null && upperBound <= (lowerBound ?? 0))
    return {
      ok: false,
      form: withError(read.form, 'upperBound', { text: 'The range must end above its start.' }),
    };
  return { ...read, data: { ...read.data, name: name || rangeName(type.field, read.data, shop) } };
}
