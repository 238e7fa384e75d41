import type Stripe from 'stripe';
import type { Dispute } from '../../../domain/payments/dispute.js';
import type { Attempt, OwnRefund, Statement } from '../gateway.js';
import { ownKey, refundStatus } from '../statement.js';
import type { StripeApi } from './api.js';
import { fromStripeAmount } from './currencies.js';
import { refundOutcome } from './standing.js';

const MAX_LISTED = 1000;

/** Any other status is open. An inquiry that closes has cost nothing, and a prevented dispute was refunded. */
const ENDINGS: Readonly<Record<string, Dispute['status']>> = {
  won: 'won',
  warning_closed: 'won',
  lost: 'lost',
  prevented: 'lost',
};

export function listRefunds(api: StripeApi, intent: string): Promise<Stripe.Refund[]> {
  return api((client) =>
    client.refunds.list({ payment_intent: intent, limit: 100 }).autoPagingToArray({ limit: MAX_LISTED }),
  );
}

export async function stripeStatement(
  api: StripeApi,
  { id, latest_charge: charge }: Stripe.PaymentIntent,
  attempt: Attempt,
  own: readonly OwnRefund[],
): Promise<Statement> {
  const amountOf = (units: number): number => fromStripeAmount(units, attempt, attempt.currency);
  const refunds = (await listRefunds(api, id)).toReversed().map((refund) => ({
    id: refund.id,
    key: ownKey(attempt, own, refund.metadata?.operation),
    amount: amountOf(refund.amount),
    status: refundStatus(refundOutcome(refund)),
  }));
  const isDisputed = typeof charge === 'object' && charge?.disputed;
  const listed = isDisputed
    ? await api((client) => client.disputes.list({ payment_intent: id, limit: 100 }))
    : null;
  const disputes = (listed?.data ?? []).map((dispute): Dispute => {
    const status = ENDINGS[dispute.status] ?? 'open';
    const amount =
      dispute.currency.toUpperCase() === attempt.currency ? amountOf(dispute.amount) : attempt.amount;
    const isAmongRefunds =
      dispute.status === 'prevented' &&
      refunds.some((refund) => refund.amount === amount && refund.status !== 'failed');
    const chargedBack = status === 'lost' && !isAmongRefunds ? amount : 0;
    return { providerId: dispute.id, status, amount, chargedBack, reason: dispute.reason };
  });
  return { status: 'read', refunds, disputes, references: {} };
}
