import type { Dispute } from '../../domain/payments/dispute.js';
import type { Attempt, Outcome, OwnRefund, ReportedRefund, Statement } from './gateway.js';
import { operationReference } from './references.js';

export const NOTHING_TO_REPORT: Statement = { status: 'read', refunds: [], disputes: [], references: {} };

/** The key of the shop's own refund that a provider's `label` begins with the name of, if any. */
export function ownKey(
  attempt: Attempt,
  own: readonly OwnRefund[],
  label: string | undefined,
): string | null {
  return own.find((refund) => label?.startsWith(operationReference(attempt, refund)))?.key ?? null;
}

export function refundStatus({ status }: Outcome): ReportedRefund['status'] {
  if (status === 'declined') return 'failed';
  return status === 'done' ? 'done' : 'pending';
}

/**
 * For a provider that shows a dispute only as the present state of the payment, which `seen` gives.
 * Once that state has passed, the shop has won.
 */
export function disputeFromState(
  attempt: Attempt,
  seen: Omit<Dispute, 'providerId'> | undefined,
): Pick<Statement, 'disputes' | 'references'> {
  const earlier = attempt.references.disputedAmount;
  if (!seen && !earlier) return { disputes: [], references: {} };
  const dispute = seen ?? { status: 'won', amount: Number(earlier), chargedBack: 0, reason: '' };
  return {
    disputes: [{ providerId: attempt.reference, ...dispute }],
    references: { disputedAmount: String(dispute.amount) },
  };
}
