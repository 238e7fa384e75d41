import { z } from 'zod';
import { reportedAmount } from '../amounts.js';
import { daysAfter } from '../field-limits.js';
import type { Confirmation, Money, Outcome } from '../gateway.js';
import { declined, done } from '../move-once.js';

/** The gateway gives no date. Its guide says five to eight days, as the card's issuer decides. */
const HOLD_DAYS = 5;

const decimal = z.union([z.number(), z.string()]);

const risk = z.object({
  response: z
    .object({
      gatewayCode: z.string().optional(),
      review: z.object({ decision: z.string().optional() }).optional(),
    })
    .optional(),
});

/** The decisions that let a payment go ahead after a review. */
const CLEARED = ['ACCEPTED', 'OVERRIDDEN'];

export const transaction = z.object({
  risk: risk.optional(),
  result: z.string(),
  response: z.object({ gatewayCode: z.string().optional() }).optional(),
  transaction: z.object({
    id: z.string(),
    type: z.string(),
    amount: decimal.optional(),
    targetTransactionId: z.string().optional(),
  }),
});

export const order = z.object({
  id: z.string(),
  status: z.string().optional(),
  currency: z.string().length(3),
  creationTime: z.coerce.date(),
  totalAuthorizedAmount: decimal,
  totalCapturedAmount: decimal,
  chargeback: z.object({ amount: decimal }).optional(),
  risk: risk.optional(),
  transaction: z.array(transaction).default([]),
});

export type Transaction = z.output<typeof transaction>;
export type Order = z.output<typeof order>;

export function transactionOutcome({ result, response, transaction: { id, type } }: Transaction): Outcome {
  const cause = response?.gatewayCode ?? result;
  const kind = type.toLowerCase().replace('_', ' of the ');
  if (result === 'SUCCESS') return done({ [type.toLowerCase()]: id });
  if (result === 'FAILURE') return declined(`the ${kind} failed (${cause})`);
  return { status: 'pending', reason: `the ${kind} has no result yet (${cause})`, references: {} };
}

/** Where the money is, whatever the risk assessment says. */
export function moneyStanding(found: Order | null, asked: Money): Confirmation {
  if (!found) return { status: 'unpaid' };
  const { id: reference, currency } = found;
  const ofType = (...types: string[]): Transaction[] =>
    found.transaction.filter((record) => types.includes(record.transaction.type));
  const succeeded = ({ result }: Transaction): boolean => result === 'SUCCESS';

  const tries = ofType('AUTHORIZATION', 'PAYMENT');
  const authorization = tries.findLast(succeeded);
  if (!authorization) {
    const last = tries.at(-1) ?? ofType('AUTHENTICATION').findLast(({ result }) => result === 'FAILURE');
    const outcome = last && transactionOutcome(last);
    return outcome && outcome.status !== 'done' ? outcome : { status: 'unpaid' };
  }

  const payment = { reference, currency, references: { authorization: authorization.transaction.id } };
  const taken = reportedAmount(found.totalCapturedAmount, asked, currency);
  if (taken > 0) return { status: 'captured', ...payment, amount: taken, holdExpiresAt: null };
  const amount = reportedAmount(found.totalAuthorizedAmount, asked, currency);
  const released = found.status === 'CANCELLED' || ofType('VOID_AUTHORIZATION').some(succeeded);
  if (released || amount === 0) return { status: 'closed' };
  return {
    status: 'authorized',
    ...payment,
    amount,
    holdExpiresAt: daysAfter(found.creationTime, HOLD_DAYS),
  };
}

/** An authorization succeeds even when the risk assessment stops its order, so both are read. */
export function orderStanding(found: Order | null, asked: Money): Confirmation {
  const standing = moneyStanding(found, asked);
  if (standing.status !== 'authorized' && standing.status !== 'closed') return standing;
  const assessment = found?.risk ?? found?.transaction.findLast((record) => record.risk)?.risk;
  const { gatewayCode, review: { decision = '' } = {} } = assessment?.response ?? {};
  if (CLEARED.includes(decision)) return standing;
  if (gatewayCode === 'REJECTED' || decision === 'REJECTED')
    return declined('the risk assessment rejected the payment');
  if (gatewayCode !== 'REVIEW_REQUIRED' || standing.status === 'closed') return standing;
  const reason = 'it is waiting for a risk review in Merchant Administration';
  return { status: 'pending', reason, references: {} };
}
