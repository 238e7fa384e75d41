import { z } from 'zod';
import { type Discount, MAX_CODE_LENGTH } from '../../../domain/promotions.js';
import type { ShopSettings } from '../../../domain/settings/shop.js';
import { dayOf, endOfDay, startOfDay } from '../../../platform/days.js';
import { toDecimal } from '../../../platform/money.js';
import type { DiscountDraft } from '../../../repositories/promotions/discounts.js';
import { amount, checkbox, choice, field, optional, text, wholeNumber } from '../../../web/forms/fields.js';
import { type Form, formOf, type ReadForm, readForm } from '../../../web/forms/form.js';
import { day, percentage, typedPercentage } from '../../../web/forms/selling-fields.js';

const useLimit = optional(wholeNumber({ min: 1, max: 1_000_000_000 }));

function valueField(kind: unknown, digits: number): z.ZodType<number> {
  if (kind === 'free_shipping') return field(() => 0);
  const typed = kind === 'amount' ? amount(digits) : percentage();
  return typed.refine((value) => value > 0, 'Enter more than zero.');
}

/** The code works from the start of its first day to the end of its last, in the shop's time zone. */
export function readDiscount(
  body: Record<string, unknown>,
  { digits, timeZone }: ShopSettings,
): ReadForm<DiscountDraft> {
  const schema = z
    .object({
      code: text({ max: MAX_CODE_LENGTH, required: true }).refine(
        (code) => !/\s/.test(code),
        'Leave out the spaces.',
      ),
      kind: choice(['percentage', 'amount', 'free_shipping']),
      value: valueField(body.kind, digits),
      minimum: optional(amount(digits)),
      firstDay: optional(day()),
      lastDay: optional(day()),
      maxUses: useLimit,
      maxUsesPerCustomer: useLimit,
      active: checkbox(),
    })
    .refine(({ firstDay, lastDay }) => !firstDay || !lastDay || firstDay <= lastDay, {
      path: ['lastDay'],
      message: 'The last day cannot come before the first.',
    })
    .transform(({ firstDay, lastDay, minimum, ...rest }) => ({
      ...rest,
      minimum: minimum ?? 0,
      startsAt: firstDay ? startOfDay(firstDay, timeZone) : null,
      endsAt: lastDay ? endOfDay(lastDay, timeZone) : null,
    }));
  return readForm(schema, body);
}

export function lastMoment({ endsAt }: Discount): Date | null {
  return endsAt && new Date(endsAt.getTime() - 1);
}

export function typedDiscount(discount: Discount, { digits, timeZone }: ShopSettings): Form {
  const { kind, value, minimum, startsAt } = discount;
  const last = lastMoment(discount);
  return formOf({
    ...discount,
    value: { percentage: typedPercentage(value), amount: toDecimal(value, digits), free_shipping: '' }[kind],
    minimum: minimum ? toDecimal(minimum, digits) : '',
    firstDay: startsAt && dayOf(startsAt, timeZone),
    lastDay: last && dayOf(last, timeZone),
  });
}
