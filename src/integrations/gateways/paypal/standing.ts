import { z } from 'zod';
import { reportedAmount } from '../amounts.js';
import { daysAfter } from '../field-limits.js';
import type { Confirmation, Money, Outcome, Payment } from '../gateway.js';
import { declined, done } from '../move-once.js';

/** An authorization lives for 29 days, but PayPal promises the funds only for the first three. */
const HONOUR_DAYS = 3;

/** A capture or a refund. */
export const movement = z.object({
  id: z.string(),
  status: z.string(),
  status_details: z.object({ reason: z.string().optional() }).optional(),
  custom_id: z.string().optional(),
});

export const money = z.object({ currency_code: z.string().length(3), value: z.string() });
const priced = movement.extend({ amount: money });

const purchase = z.object({
  custom_id: z.string().default(''),
  payments: z
    .object({
      authorizations: z.array(priced.extend({ create_time: z.coerce.date() })).default([]),
      captures: z.array(priced).default([]),
      refunds: z.array(priced.extend({ create_time: z.coerce.date().optional() })).default([]),
    })
    .prefault({}),
});

export const order = z.object({ status: z.string(), purchase_units: z.tuple([purchase]) });

export type Order = z.output<typeof order>;

export const FAILED = ['DECLINED', 'DENIED', 'FAILED', 'CANCELLED'];

export function movementOutcome(kind: 'capture' | 'refund', record: z.output<typeof movement>): Outcome {
  const cause = record.status_details?.reason ?? record.status;
  if (FAILED.includes(record.status)) return declined(`the ${kind} failed (${cause})`);
  const references = { [kind]: record.id };
  if (['COMPLETED', 'PARTIALLY_REFUNDED', 'REFUNDED'].includes(record.status)) return done(references);
  return { status: 'pending', reason: `the ${kind} is waiting (${cause})`, references };
}

export function orderStanding(
  { status, purchase_units: [{ custom_id, payments }] }: Order,
  asked: Money,
): Confirmation {
  const paid = ({
    value,
    currency_code: currency,
  }: z.output<typeof money>): Pick<Payment, 'reference' | 'amount' | 'currency'> => ({
    reference: custom_id,
    amount: reportedAmount(value, asked, currency),
    currency,
  });

  const capture = payments.captures.find((record) => !FAILED.includes(record.status));
  if (capture) {
    const outcome = movementOutcome('capture', capture);
    if (outcome.status !== 'done') return outcome;
    return {
      status: 'captured',
      ...paid(capture.amount),
      holdExpiresAt: null,
      references: outcome.references,
    };
  }

  const authorization = payments.authorizations.at(-1);
  if (!authorization) return { status: status === 'VOIDED' ? 'closed' : 'unpaid' };
  const references = { authorization: authorization.id };
  if (authorization.status === 'CREATED') {
    const holdExpiresAt = daysAfter(authorization.create_time, HONOUR_DAYS);
    return { status: 'authorized', ...paid(authorization.amount), holdExpiresAt, references };
  }
  if (authorization.status === 'DENIED') return declined('the payment was denied');
  if (authorization.status === 'VOIDED' || authorization.status === 'EXPIRED') return { status: 'closed' };
  const cause = authorization.status_details?.reason ?? authorization.status;
  return { status: 'pending', reason: `the payment is waiting (${cause})`, references };
}
