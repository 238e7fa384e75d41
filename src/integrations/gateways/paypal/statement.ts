import { z } from 'zod';
import { sum } from '../../../domain/checkout.js';
import type { Dispute } from '../../../domain/payments/dispute.js';
import { Refusal, shaped } from '../../remote/json-call.js';
import { reportedAmount } from '../amounts.js';
import type { Attempt, OwnRefund, ReportedRefund, Statement } from '../gateway.js';
import { disputeFromState, NOTHING_TO_REPORT, ownKey, refundStatus } from '../statement.js';
import { FORBIDDEN, NOT_FOUND, type PayPalApi } from './api.js';
import { FAILED, money, movementOutcome, type Order } from './standing.js';

const listed = z.object({ items: z.array(z.object({ dispute_id: z.string() })).default([]) });
const dispute = z.object({
  dispute_id: z.string(),
  create_time: z.coerce.date(),
  status: z.string(),
  reason: z.string().default(''),
  dispute_amount: money,
  dispute_outcome: z.object({ outcome_code: z.string(), amount_refunded: money.optional() }).optional(),
});

type Capture = Order['purchase_units'][0]['payments']['captures'][number];

const LOST = ['RESOLVED_BUYER_FAVOUR', 'ACCEPTED'];
const FROZEN_FOR = ['BUYER_COMPLAINT', 'CHARGEBACK'];
const EMPTIED = [...FAILED, 'REFUNDED', 'REVERSED'];

/** Null when the owner has not given the app access to disputes. */
export async function listDisputes(api: PayPalApi, query: Record<string, string>): Promise<string[] | null> {
  try {
    const reply = await api.get(`/v1/customer/disputes?${new URLSearchParams(query)}`);
    return shaped(listed, reply).items.map(({ dispute_id }) => dispute_id);
  } catch (error) {
    if (error instanceof Refusal && FORBIDDEN.includes(error.code)) return null;
    if (error instanceof Refusal && NOT_FOUND.includes(error.code)) return [];
    throw error;
  }
}

/** What the capture itself tells, when no dispute can be read: it is frozen, or has gone by more than its refunds. */
function troubleWith(
  capture: Capture,
  amount: number,
  refunded: number,
): Omit<Dispute, 'providerId'> | undefined {
  const reason = capture.status_details?.reason ?? capture.status;
  if (capture.status === 'PENDING' && FROZEN_FOR.includes(reason))
    return { status: 'open', amount, chargedBack: 0, reason };
  if (!EMPTIED.includes(capture.status)) return undefined;
  return { status: 'lost', amount, chargedBack: Math.max(0, amount - refunded), reason };
}

export async function payPalStatement(
  api: PayPalApi,
  { purchase_units: [{ payments }] }: Order,
  attempt: Attempt,
  own: readonly OwnRefund[],
): Promise<Statement> {
  const capture =
    payments.captures.find(({ id }) => id === attempt.references.capture) ?? payments.captures.at(-1);
  if (!capture) return NOTHING_TO_REPORT;
  const amountOf = ({ value, currency_code }: z.output<typeof money>): number =>
    currency_code === attempt.currency ? reportedAmount(value.replace('-', ''), attempt) : attempt.amount;
  const refunds = payments.refunds.map(
    (refund): ReportedRefund => ({
      id: refund.id,
      key: ownKey(attempt, own, refund.custom_id),
      amount: amountOf(refund.amount),
      status: refundStatus(movementOutcome('refund', refund)),
    }),
  );
  const standing = payments.refunds.filter(({ status }) => !FAILED.includes(status));
  const totalOf = (some: typeof standing): number => sum(some.map(({ amount }) => amountOf(amount)));
  const refundedElsewhereSince = (time: Date): number =>
    totalOf(
      standing.filter(
        ({ custom_id, create_time = time }) => !ownKey(attempt, own, custom_id) && create_time >= time,
      ),
    );

  const ids = await listDisputes(api, { disputed_transaction_id: capture.id, page_size: '50' });
  const disputes: Dispute[] = [];
  for (const id of ids ?? []) {
    const found = shaped(dispute, await api.get(`/v1/customer/disputes/${encodeURIComponent(id)}`));
    const { outcome_code: outcome = '', amount_refunded: paidOut } = found.dispute_outcome ?? {};
    const ending = LOST.includes(outcome) ? 'lost' : 'won';
    const status = found.status === 'RESOLVED' ? ending : 'open';
    // PayPal may list the money that a lost dispute cost among the refunds, where it is already counted.
    const cost = amountOf(paidOut ?? found.dispute_amount) - refundedElsewhereSince(found.create_time);
    const chargedBack = status === 'lost' ? Math.max(0, cost) : 0;
    disputes.push({
      providerId: id,
      status,
      amount: amountOf(found.dispute_amount),
      chargedBack,
      reason: found.reason,
    });
  }

  const trouble = troubleWith(capture, amountOf(capture.amount), totalOf(standing));
  const isListed = disputes.some(({ status }) => status !== 'won');
  const isNew = trouble && !isListed && (trouble.status === 'open' || trouble.chargedBack > 0);
  // What was first seen on the capture is followed there, and costs nothing once a listed dispute counts it.
  const isCounted = disputes.some(({ status }) => status === 'lost');
  const seen = isNew || attempt.references.disputedAmount ? trouble : undefined;
  const implied = disputeFromState(attempt, seen && isCounted ? { ...seen, chargedBack: 0 } : seen);
  return {
    status: 'read',
    refunds,
    disputes: [...disputes, ...implied.disputes],
    references: implied.references,
  };
}
