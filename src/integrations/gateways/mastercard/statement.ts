import type { Dispute } from '../../../domain/payments/dispute.js';
import { reportedAmount } from '../amounts.js';
import type { Attempt, OwnRefund, ReportedRefund, Statement } from '../gateway.js';
import { disputeFromState, ownKey, refundStatus } from '../statement.js';
import { type Order, transactionOutcome } from './standing.js';

/** Voiding a capture before it settles gives the money back, as a refund does. */
const GIVING_BACK = ['REFUND', 'VOID_CAPTURE', 'VOID_PAYMENT'];

function troubleWith(
  { status, chargeback }: Order,
  attempt: Attempt,
): Omit<Dispute, 'providerId'> | undefined {
  const taken = reportedAmount(chargeback?.amount ?? 0, attempt);
  const amount = taken || attempt.amount;
  if (status === 'DISPUTED') return { status: 'open', amount, chargedBack: 0, reason: '' };
  if (status !== 'CHARGEBACK_PROCESSED' && taken === 0) return undefined;
  return { status: 'lost', amount, chargedBack: amount, reason: '' };
}

export function mastercardStatement(found: Order, attempt: Attempt, own: readonly OwnRefund[]): Statement {
  const undone = found.transaction
    .filter(({ result, transaction }) => transaction.type === 'VOID_REFUND' && result === 'SUCCESS')
    .map(({ transaction }) => transaction.targetTransactionId);
  const refunds = found.transaction
    .filter(({ transaction }) => GIVING_BACK.includes(transaction.type))
    .map((record): ReportedRefund => {
      const { id, amount = 0 } = record.transaction;
      const status = undone.includes(id) ? 'failed' : refundStatus(transactionOutcome(record));
      return { id, key: ownKey(attempt, own, id), amount: reportedAmount(amount, attempt), status };
    });
  return { status: 'read', refunds, ...disputeFromState(attempt, troubleWith(found, attempt)) };
}
