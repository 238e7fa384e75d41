import type { Request, Response } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS as LIMITS } from '../../../domain/catalog/limits.js';
import { ROUNDINGS, roundingChoices } from '../../../domain/catalog/price-change.js';
import { WHOLE_RATE } from '../../../domain/checkout.js';
import { listRecentTags } from '../../../repositories/catalog/product-table.js';
import { BULK_ACTIONS } from '../../../services/catalog/bulk.js';
import { previewPrices } from '../../../services/catalog/preview-prices.js';
import type { Services } from '../../../services/services.js';
import type { Settings } from '../../../services/settings/settings.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError } from '../../../web/forms/form.js';
import { percentage, typedPercentage } from '../../../web/forms/selling-fields.js';
import { list } from './product-form-reading.js';
import type { Selection } from './product-selection.js';

const MAX_LISTED = 100;
const MAX_SUGGESTED = 400;

type PriceParameters = z.infer<(typeof BULK_ACTIONS)['change-prices']['parameters']>;

function priceSchema(kind: unknown, { shop, locale }: Settings): z.ZodType<PriceParameters> {
  return z
    .object({
      direction: fields.choice(['up', 'down']),
      kind: fields.choice(['percentage', 'amount']),
      value: kind === 'amount' ? fields.amount(shop.digits) : percentage(),
      rounding: fields.choice(ROUNDINGS),
      withSalePrices: fields.checkbox(),
    })
    .refine(({ value, rounding }) => value !== 0 || rounding !== 'none', {
      path: ['value'],
      message: 'Enter more than zero, or choose a rounding.',
    })
    .refine(({ direction, value }) => kind === 'amount' || direction === 'up' || value !== WHOLE_RATE, {
      path: ['value'],
      message: 'Enter less than 100.',
    })
    .transform(({ direction, value, ...rest }) => {
      const by = rest.kind === 'amount' ? locale.money(value) : `${typedPercentage(value)}%`;
      const inWords = value === 0 ? 'by rounding' : `${direction} by ${by}`;
      return { ...rest, value: direction === 'up' ? value : 0 - value, digits: shop.digits, inWords };
    });
}

function someOf(separator: RegExp): z.ZodType<string[]> {
  return list(separator, MAX_LISTED).refine((items) => items.length > 0, 'Fill in this field.');
}

const attributeName = fields.text({ max: LIMITS.label, required: true });

/** The actions that have a page of their own, and what reads each one's form into its parameters. */
const FORMS = new Map<unknown, (body: Record<string, unknown>, settings: Settings) => z.ZodType<object>>([
  ['change-prices', (body, settings) => priceSchema(body.kind, settings)],
  ['add-tags', () => z.object({ tags: someOf(/[,\n]/) })],
  ['remove-tags', () => z.object({ tags: someOf(/[,\n]/) })],
  ['set-attribute', () => z.object({ name: attributeName, values: someOf(/\n/) })],
  ['remove-attribute', () => z.object({ name: attributeName, values: list(/\n/, MAX_LISTED) })],
]);

export function hasForm(operation: string): boolean {
  return FORMS.has(operation);
}

/**
 * Gives the action's parameters once its form is complete, and until then answers with the form.
 * Prices change only after a preview of the very change that is asked for.
 */
export async function askForParameters(
  { db, settings, attributes }: Pick<Services, 'db' | 'settings' | 'attributes'>,
  { body }: Request,
  res: Response,
  selection: Selection,
): Promise<object | undefined> {
  const { operation } = body;

  async function show(form: Form, extra: object = {}): Promise<undefined> {
    res.render('admin/products/action', {
      ...extra,
      operation,
      selection,
      form,
      roundings: roundingChoices(settings.shop.digits),
      tags: operation.endsWith('-tags') ? await listRecentTags(db) : [],
      attributeTypes: attributes.current.types.filter(({ field }) => !field).slice(0, MAX_SUGGESTED),
    });
  }

  const schema = FORMS.get(operation)?.(body, settings);
  if (!schema || !body.step) return show(formOf({ withSalePrices: true }));
  const read = readForm(schema, body);
  if (!read.ok || selection.warning) {
    res.status(REJECTED);
    return show(selection.warning ? withError(read.form, 'form', { text: selection.warning }) : read.form);
  }
  const previewed = JSON.stringify(read.data);
  if (operation !== 'change-prices' || (body.step === 'apply' && body.previewed === previewed))
    return read.data;
  const change = BULK_ACTIONS['change-prices'].parameters.parse(read.data);
  const preview = await previewPrices(db, selection.ids, change);
  return show(read.form, { preview, previewed, change, wasStale: body.step === 'apply' });
}
