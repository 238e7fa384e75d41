import type { Db } from '../../db/database.js';
import { sum } from '../../domain/checkout.js';
import type { Problem } from '../../domain/orders/order.js';
import {
  isToBeSent,
  type PaymentAttempt,
  type Refund,
  refundable,
  refundOperation,
} from '../../domain/payments/attempt.js';
import { type Dispute, disputeTotals, isSameStanding } from '../../domain/payments/dispute.js';
import type { ReportedRefund, Statement } from '../../integrations/gateways/gateway.js';
import { recordEvent } from '../../repositories/events/events.js';
import { findAttempt, updateAttempt } from '../../repositories/payments/attempts.js';
import {
  type DisputeReport,
  findDisputes,
  insertDisputeReport,
} from '../../repositories/payments/disputes.js';
import {
  failDoneRefund,
  findRefunds,
  insertRefund,
  settleRefund,
} from '../../repositories/payments/refunds.js';
import { flag, flagOnce } from '../orders/problems.js';
import type { OrderServices } from '../orders/services.js';
import { giveBackRest } from './give-back.js';

/** What the shop has written down about one attempt's captured money. */
export interface Books {
  refunds: Refund[];
  disputes: DisputeReport[];
}

export async function booksOf(db: Db, { id, orderId }: PaymentAttempt): Promise<Books> {
  return {
    refunds: (await findRefunds(db, orderId)).filter(({ attemptId }) => attemptId === id),
    disputes: (await findDisputes(db, orderId)).filter(({ attemptId }) => attemptId === id),
  };
}

interface Entry {
  tx: Db;
  /** As it was before the statement. */
  attempt: PaymentAttempt;
  money(amount: number): string;
}

async function current({ tx, attempt }: Entry): Promise<PaymentAttempt> {
  return (await findAttempt(tx, attempt.reference)) ?? attempt;
}

function tell({ tx, attempt }: Entry, code: Problem['code'], text: string): Promise<void> {
  return flag(tx, attempt.orderId, { code, text, reference: attempt.reference });
}

function isRecordOf(refund: Refund, { id, key }: ReportedRefund): boolean {
  return refund.providerId === null ? key === refundOperation(refund).key : id === refund.providerId;
}

/** Brings one stored refund into line with the provider's records of it. */
async function followRefund(entry: Entry, refund: Refund, records: ReportedRefund[]): Promise<void> {
  // The pipeline records the first answer to a refund of the shop's own.
  if (refund.status === 'failed' || isToBeSent(refund) || records.length === 0) return;
  const { tx, attempt } = entry;
  const { orderId, currency, label } = attempt;
  const { id, amount } = refund;
  if (records.every(({ status }) => status === 'failed')) {
    await (refund.status === 'done' ? failDoneRefund(tx, id) : settleRefund(tx, id, 'failed'));
    await recordEvent(tx, 'order.refund-failed', orderId, { amount, currency, label });
    const text = `Refund ${id}, of ${entry.money(amount)}, has failed, so the customer does not have that money. Agree with them how to pay it back.`;
    await tell(entry, 'refund-failed', text);
  } else if (records.some(({ status }) => status === 'done') && (await settleRefund(tx, id, 'done'))) {
    await recordEvent(tx, 'order.refunded', orderId, {
      amount,
      currency,
      label,
      byHand: false,
      elsewhere: true,
    });
  }
}

async function addRefundMadeElsewhere(entry: Entry, reported: ReportedRefund): Promise<void> {
  const { tx, attempt } = entry;
  const { captured, refunded } = await current(entry);
  const amount = Math.min(reported.amount, captured - refunded);
  if (amount < reported.amount) {
    const text = `${attempt.label} reports refunds of more than was paid. Look payment ${attempt.reference} up there.`;
    await flagOnce(tx, attempt.orderId, { code: 'payment-mismatched', text, reference: attempt.reference });
  }
  if (amount === 0) return;
  const request = { key: `provider:${reported.id}`, amount, reason: 'Made outside the shop' };
  const refund = await insertRefund(tx, attempt.id, request, reported.id);
  await followRefund(entry, refund, [reported]);
  const text = `A refund of ${entry.money(reported.amount)} was made outside the shop (${reported.id}).`;
  await tell(entry, 'refunded-elsewhere', text);
}

/** Gives up the refunds that the provider has not seen, newest first, until the rest return no money twice. */
async function withdrawRefunds(entry: Entry, unsent: Refund[], incoming: number): Promise<Refund[]> {
  const { captured, refunded, disputed, chargedBack, orderId, currency } = await current(entry);
  let left = captured - refunded - chargedBack - incoming;
  const withdrawn: Refund[] = [];
  for (const refund of unsent.toReversed()) {
    if (left >= 0 && disputed === 0) break;
    await settleRefund(entry.tx, refund.id, 'failed');
    await recordEvent(entry.tx, 'order.refund-withdrawn', orderId, { amount: refund.amount, currency });
    left += refund.amount;
    withdrawn.push(refund);
  }
  return withdrawn;
}

/** Gives the disputes whose status is news. */
async function addDisputeReports(entry: Entry, known: Dispute[], reported: Dispute[]): Promise<Dispute[]> {
  const { tx, attempt } = entry;
  const news: Dispute[] = [];
  for (const dispute of reported) {
    const earlier = known.find(({ providerId }) => providerId === dispute.providerId);
    if (!earlier || !isSameStanding(earlier, dispute)) await insertDisputeReport(tx, attempt.id, dispute);
    if (earlier?.status !== dispute.status) news.push(dispute);
  }
  await updateAttempt(tx, attempt.id, disputeTotals((await booksOf(tx, attempt)).disputes));
  return news;
}

async function announceDispute(entry: Entry, { providerId, status, amount, reason }: Dispute): Promise<void> {
  const attempt = await current(entry);
  const { orderId, currency } = attempt;
  await recordEvent(entry.tx, 'order.dispute-reported', orderId, {
    providerId,
    status,
    amount,
    currency,
    reason,
  });
  const subject = `${entry.money(amount)} of the payment`;
  if (status === 'open') {
    const text = `The customer disputes ${subject} (${providerId}). Answer in the provider’s dashboard before its deadline.`;
    return tell(entry, 'payment-disputed', text);
  }
  // Only the owner can know whether the customer was paid some other way meanwhile, so nothing goes by itself.
  const owed = attempt.unwantedAt ? refundable(attempt) : 0;
  const reminder = owed ? ` The customer is still owed ${entry.money(owed)}: refund it.` : '';
  await (status === 'won'
    ? tell(
        entry,
        'dispute-won',
        `The dispute over ${subject} has ended in the shop’s favour (${providerId}).${reminder}`,
      )
    : tell(
        entry,
        'payment-charged-back',
        `The provider has taken back ${subject} (${providerId}).${reminder}`,
      ));
}

/** Writes into a locked attempt's books whatever the statement adds to them, so a second reading adds nothing. */
export async function recordStatement(
  { settings }: OrderServices,
  tx: Db,
  attempt: PaymentAttempt,
  books: Books,
  statement: Statement,
): Promise<void> {
  const entry: Entry = { tx, attempt, money: (amount) => settings.locale.money(amount, attempt.currency) };
  for (const refund of books.refunds) {
    await followRefund(
      entry,
      refund,
      statement.refunds.filter((record) => isRecordOf(refund, record)),
    );
  }
  const news = await addDisputeReports(entry, books.disputes, statement.disputes);

  const live = statement.refunds.filter(({ status }) => status !== 'failed');
  const unknown = live.filter((record) => !books.refunds.some((refund) => isRecordOf(refund, record)));
  const unsent = books.refunds.filter(
    (refund) => isToBeSent(refund) && !live.some((record) => isRecordOf(refund, record)),
  );
  const withdrawn = await withdrawRefunds(entry, unsent, sum(unknown.map(({ amount }) => amount)));
  for (const record of unknown) await addRefundMadeElsewhere(entry, record);
  for (const refund of withdrawn) await giveBackRest(tx, await current(entry), refund);
  for (const dispute of news) await announceDispute(entry, dispute);
}
