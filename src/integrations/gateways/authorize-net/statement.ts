import type { Dispute } from '../../../domain/payments/dispute.js';
import { reportedAmount } from '../amounts.js';
import type { Attempt, OwnRefund, ReportedRefund, Statement } from '../gateway.js';
import { operationReference } from '../references.js';
import { disputeFromState, NOTHING_TO_REPORT, ownKey } from '../statement.js';
import { refundName, transactionOf } from './movements.js';
import { type Records, type Summary, stageOf, type Transaction, withSlack } from './records.js';

const REVERSED = ['chargeback', 'returnedItem', 'settlementError'];

function statusOf(refund: Transaction): ReportedRefund['status'] {
  const stage = stageOf(refund);
  if (stage === 'closed' || stage === 'declined' || REVERSED.includes(refund.transactionStatus))
    return 'failed';
  return stage === 'review' ? 'pending' : 'done';
}

function troubleWith(payment: Transaction, amount: number): Omit<Dispute, 'providerId'> | undefined {
  const reason = payment.transactionStatus;
  return REVERSED.includes(reason) ? { status: 'lost', amount, chargedBack: amount, reason } : undefined;
}

/** A payment does not name its refunds, so the lists are searched, from where the last reading stopped. */
async function newRefundsOf(
  records: Records,
  payment: Transaction,
  attempt: Attempt,
): Promise<Transaction[]> {
  const card = payment.payment?.creditCard?.cardNumber;
  const mayBeOne = ({ transId, transactionStatus, accountNumber, submitTimeUTC }: Summary): boolean =>
    transactionStatus.startsWith('refund') &&
    submitTimeUTC >= payment.submitTimeUTC &&
    (!card || !accountNumber || accountNumber === card) &&
    !Object.values(attempt.references).includes(transId);
  const listed = await records.all(mayBeOne, new Date(attempt.references.listedAt ?? payment.submitTimeUTC));
  const refunds: Transaction[] = [];
  for (const id of new Set(listed.map(({ transId }) => transId))) {
    const refund = await records.transaction(id);
    if (refund.refTransId === payment.transId) refunds.push(refund);
  }
  return refunds.toSorted((a, b) => a.submitTimeUTC.getTime() - b.submitTimeUTC.getTime());
}

export async function authorizeNetStatement(
  records: Records,
  attempt: Attempt,
  own: readonly OwnRefund[],
): Promise<Statement> {
  const { transaction: id } = attempt.references;
  const payment = id ? await records.transaction(id) : await transactionOf(records, attempt);
  if (!payment) return NOTHING_TO_REPORT;
  const taken = reportedAmount(payment.settleAmount || payment.authAmount, attempt);
  if (payment.transactionStatus === 'voided') {
    // Before the settlement, the shop too makes a full refund by voiding the capture.
    const key = own.find(({ amount }) => amount === taken)?.key ?? null;
    return { ...NOTHING_TO_REPORT, refunds: [{ id: payment.transId, key, amount: taken, status: 'done' }] };
  }

  const nameOf = (refund: OwnRefund): string => refundName(operationReference(attempt, refund));
  const amountOf = ({ settleAmount, authAmount }: Transaction): number =>
    reportedAmount(Math.abs(settleAmount || authAmount), attempt);
  const reported = (refund: Transaction, key: string | null): ReportedRefund => ({
    id: refund.transId,
    key,
    amount: amountOf(refund),
    status: statusOf(refund),
  });

  const refunds: ReportedRefund[] = [];
  for (const [name, transId] of Object.entries(attempt.references)) {
    if (!name.startsWith(refundName(''))) continue;
    const key = own.find((refund) => nameOf(refund) === name)?.key ?? null;
    refunds.push(reported(await records.transaction(transId), key));
  }

  const references: Record<string, string> = { listedAt: new Date().toISOString() };
  const found = await newRefundsOf(records, payment, attempt);
  const namedKey = (refund: Transaction): string | null => ownKey(attempt, own, refund.order?.invoiceNumber);
  for (const refund of found) {
    // As in `earlierRefund`: one of the shop's own whose reply was lost may be listed without its name.
    const isUnclaimed = ({ key }: OwnRefund): boolean =>
      !refunds.some((other) => other.key === key) && !found.some((other) => namedKey(other) === key);
    const fits = ({ settled, amount, requestedAt }: OwnRefund): boolean =>
      !settled && amount === amountOf(refund) && refund.submitTimeUTC >= withSlack(requestedAt);
    const sent = own.find(({ key }) => key === namedKey(refund)) ?? own.filter(fits).find(isUnclaimed);
    if (!sent) references[refundName(refund.transId)] = refund.transId;
    else if (statusOf(refund) === 'done') references[nameOf(sent)] = refund.transId;
    refunds.push(reported(refund, sent?.key ?? null));
  }

  const implied = disputeFromState(attempt, troubleWith(payment, taken));
  return {
    status: 'read',
    refunds,
    disputes: implied.disputes,
    references: { ...references, ...implied.references },
  };
}
