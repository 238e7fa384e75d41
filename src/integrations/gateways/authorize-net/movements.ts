import { z } from 'zod';
import { decimalAmount, reportedAmount } from '../amounts.js';
import type { Attempt, Gateway, Operation, Outcome, Pending } from '../gateway.js';
import { ALREADY_TAKEN, declined, done, moveOnce, NOTHING_HELD, NOTHING_TAKEN } from '../move-once.js';
import { operationReference } from '../references.js';
import type { AuthorizeNetApi } from './api.js';
import {
  invoiced,
  type Records,
  type Stage,
  type Summary,
  stageOf,
  type Transaction,
  withSlack,
} from './records.js';

const result = z.object({ transactionResponse: z.object({ responseCode: z.string(), transId: z.string() }) });

/** The longest that the API allows. It stops a repeat that overtakes a refund which is not listed yet. */
const DUPLICATE_WINDOW = { setting: [{ settingName: 'duplicateWindow', settingValue: '28800' }] };

const LIVE: readonly Stage[] = ['settled', 'captured', 'held', 'review'];

/** What a refund's transaction id is kept under, among the attempt's references. */
export function refundName(label: string): string {
  return `refund ${label}`;
}

export function underReview({ transactionStatus }: Summary): Pending {
  const reason = `it is waiting for a decision in the Merchant Interface (${transactionStatus})`;
  return { status: 'pending', reason, references: {} };
}

/** One page can yield several transactions. The one that got furthest counts, and of those the first. */
export async function transactionOf(records: Records, attempt: Attempt): Promise<Transaction | undefined> {
  const { transaction: id } = attempt.references;
  const known = id ? await records.transaction(id) : undefined;
  if (known && LIVE.includes(stageOf(known))) return known;
  const found = await records.all(invoiced(attempt.reference), attempt.startedAt);
  const [best] = [...LIVE, 'closed', 'declined'].flatMap(
    (stage) => found.findLast((record) => stageOf(record) === stage) ?? [],
  );
  return best ? records.transaction(best.transId) : known;
}

/**
 * A refund is sent under an invoice number of its own, but no document promises that it is listed under it.
 * So a recent one that the shop has not recorded counts too, if it returns this amount of this payment.
 */
async function earlierRefund(
  records: Records,
  attempt: Attempt,
  payment: Transaction,
  amount: number,
  operation: Operation,
): Promise<Summary | undefined> {
  const isNamed = invoiced(operationReference(attempt, operation));
  const isUnclaimed = ({ transId, transactionStatus, invoiceNumber, submitTimeUTC }: Summary): boolean =>
    transactionStatus.startsWith('refund') &&
    (!invoiceNumber || invoiceNumber === attempt.reference) &&
    submitTimeUTC >= withSlack(operation.requestedAt) &&
    !Object.values(attempt.references).includes(transId);

  const listed = await records.all((record) => isNamed(record) || isUnclaimed(record), operation.requestedAt);
  const named = listed.find((record) => isNamed(record) && LIVE.includes(stageOf(record)));
  if (named) return named;
  for (const { transId } of listed.filter(isUnclaimed)) {
    const refund = await records.transaction(transId);
    const isOfPayment = refund.refTransId === payment.transId;
    if (isOfPayment && reportedAmount(Math.abs(refund.settleAmount), attempt) === amount) return refund;
  }
  return undefined;
}

export function movements(
  api: AuthorizeNetApi,
  records: Records,
): Pick<Gateway, 'capture' | 'void' | 'refund'> {
  async function transact(name: string, transactionRequest: object): Promise<Outcome> {
    const reply = await api('createTransactionRequest', { transactionRequest }, result);
    const { responseCode, transId } = reply.transactionResponse;
    if (responseCode === '1') return done({ [name]: transId });
    if (responseCode === '4') return { status: 'pending', reason: 'it is held for review', references: {} };
    return declined(`it was not approved (response code ${responseCode})`);
  }

  function cancel({ transId }: Summary): Promise<Outcome> {
    return transact('transaction', { transactionType: 'voidTransaction', refTransId: transId });
  }

  /** The page can be paid again from a second tab. Such authorizations would tie up the shopper's money for weeks. */
  async function voidSpareAuthorizations(
    { reference, startedAt }: Attempt,
    kept: Transaction,
  ): Promise<void> {
    for (const record of await records.unsettled(invoiced(reference), startedAt)) {
      if (record.transId !== kept.transId && stageOf(record) === 'held') await cancel(record);
    }
  }

  return {
    capture: (attempt) =>
      moveOnce(async () => {
        const found = await transactionOf(records, attempt);
        if (!found || !LIVE.includes(stageOf(found))) return NOTHING_HELD;
        if (stageOf(found) === 'review') return underReview(found);
        if (stageOf(found) !== 'held') return done({ transaction: found.transId });
        return async () => {
          await voidSpareAuthorizations(attempt, found);
          return transact('transaction', {
            transactionType: 'priorAuthCaptureTransaction',
            amount: decimalAmount(attempt),
            refTransId: found.transId,
          });
        };
      }),

    void: (attempt) =>
      moveOnce(async () => {
        const found = await transactionOf(records, attempt);
        if (!found || !LIVE.includes(stageOf(found))) return done();
        if (stageOf(found) === 'review') return underReview(found);
        if (stageOf(found) !== 'held') return ALREADY_TAKEN;
        return () => voidSpareAuthorizations(attempt, found).then(() => cancel(found));
      }),

    refund: (attempt, amount, operation) =>
      moveOnce(async () => {
        const { transaction: id } = attempt.references;
        const found = id ? await records.transaction(id) : await transactionOf(records, attempt);
        if (!found) return NOTHING_TAKEN;
        const stage = stageOf(found);
        const taken = reportedAmount(stage === 'closed' ? found.authAmount : found.settleAmount, attempt);

        // Until the nightly settlement a capture cannot be refunded, only undone as a whole.
        if (found.transactionStatus === 'voided' && amount === taken) return done();
        if (stage !== 'captured' && stage !== 'settled') return NOTHING_TAKEN;
        if (amount > taken) return declined('the refund is more than was taken');
        if (stage === 'captured') {
          if (amount === taken) return () => cancel(found);
          return {
            status: 'pending',
            reason: 'a partial refund waits for the nightly settlement',
            references: {},
          };
        }

        const invoiceNumber = operationReference(attempt, operation);
        const name = refundName(invoiceNumber);
        if (attempt.references[name]) return done();
        const earlier = await earlierRefund(records, attempt, found, amount, operation);
        if (earlier)
          return stageOf(earlier) === 'review' ? underReview(earlier) : done({ [name]: earlier.transId });
        const cardNumber = found.payment?.creditCard?.cardNumber.slice(-4);
        if (!cardNumber) return declined('it was not paid by card, so refund it in the Merchant Interface');
        return () =>
          transact(name, {
            transactionType: 'refundTransaction',
            amount: decimalAmount({ ...attempt, amount }),
            payment: { creditCard: { cardNumber, expirationDate: 'XXXX' } },
            refTransId: found.transId,
            order: { invoiceNumber },
            transactionSettings: DUPLICATE_WINDOW,
          });
      }),
  };
}
