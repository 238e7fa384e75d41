import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { ROUNDINGS } from '../../../domain/catalog/price-change.js';
import { isOver, type Reduction, type SaleDraft } from '../../../domain/catalog/sales.js';
import { WHOLE_RATE } from '../../../domain/checkout.js';
import type { ShopSettings } from '../../../domain/settings/shop.js';
import { addDays, dayOf } from '../../../platform/days.js';
import { toDecimal } from '../../../platform/money.js';
import type { Settings } from '../../../services/settings/settings.js';
import { amount, choice, optional, text } from '../../../web/forms/fields.js';
import { type Form, formOf, type ReadForm, readForm } from '../../../web/forms/form.js';
import { moment, percentage, typedMoment, typedPercentage } from '../../../web/forms/selling-fields.js';

export function inWords({ kind, value }: Reduction, { locale }: Settings): string {
  return kind === 'amount' ? `${locale.money(value)} off` : `${typedPercentage(value)}% off`;
}

export function readSale(body: Record<string, unknown>, settings: Settings, now: Date): ReadForm<SaleDraft> {
  const { digits, timeZone } = settings.shop;
  const value =
    body.kind === 'amount'
      ? amount(digits)
      : percentage().refine((rate) => rate < WHOLE_RATE, 'Enter less than 100.');
  const schema = z
    .object({
      name: text({ max: CATALOG_LIMITS.label }),
      kind: choice(['percentage', 'amount']),
      value: value.refine((typed) => typed > 0, 'Enter more than zero.'),
      rounding: choice(ROUNDINGS),
      startsAt: optional(moment(timeZone)).transform((typed) => typed ?? now),
      endsAt: optional(moment(timeZone).refine((typed) => typed > now, 'This moment has passed.')),
    })
    .refine(({ startsAt, endsAt }) => !endsAt || startsAt < endsAt, {
      path: ['endsAt'],
      message: 'The end must come after the start.',
    })
    .transform((sale) => ({ ...sale, name: sale.name || inWords(sale, settings) }));
  return readForm(schema, body);
}

/** A sale that is over is offered with new dates, to be run again. */
export function typedSale(sale: SaleDraft, settings: Settings, now: Date): Form {
  const { digits, timeZone } = settings.shop;
  return formOf({
    ...sale,
    // A name that was made from the reduction follows it.
    name: sale.name === inWords(sale, settings) ? '' : sale.name,
    value: sale.kind === 'amount' ? toDecimal(sale.value, digits) : typedPercentage(sale.value),
    startsAt: typedMoment(sale.startsAt, timeZone),
    endsAt: sale.endsAt && typedMoment(sale.endsAt, timeZone),
    ...(isOver(sale, now) && comingWeekend(timeZone, now)),
  });
}

/** Or what is left of this one. */
function comingWeekend(timeZone: string, now: Date): Record<'startsAt' | 'endsAt', string> {
  const today = dayOf(now, timeZone);
  const daysToMonday = 7 - ((new Date(today).getUTCDay() + 6) % 7);
  return {
    startsAt: daysToMonday > 2 ? `${addDays(today, daysToMonday - 2)}T00:00` : '',
    endsAt: `${addDays(today, daysToMonday)}T00:00`,
  };
}

export function blankSale({ timeZone }: ShopSettings, now: Date): Form {
  return formOf({ kind: 'percentage', rounding: 'none', ...comingWeekend(timeZone, now) });
}
