import { z } from 'zod';
import { daysAfter } from '../field-limits.js';
import type { AuthorizeNetApi } from './api.js';

export type Stage = 'settled' | 'captured' | 'held' | 'review' | 'closed' | 'declined';

const STAGES: Readonly<Record<string, Stage>> = {
  settledSuccessfully: 'settled',
  refundSettledSuccessfully: 'settled',
  chargeback: 'settled',
  chargebackReversal: 'settled',
  capturedPendingSettlement: 'captured',
  refundPendingSettlement: 'captured',
  pendingSettlement: 'captured',
  pendingFinalSettlement: 'captured',
  updatingSettlement: 'captured',
  authorizedPendingCapture: 'held',
  voided: 'closed',
  expired: 'closed',
  declined: 'declined',
  failedReview: 'declined',
  generalError: 'declined',
  communicationError: 'declined',
};

/** Any other status is a fraud review, or trouble that a person has to look at. */
export function stageOf({ transactionStatus }: { transactionStatus: string }): Stage {
  return STAGES[transactionStatus] ?? 'review';
}

/** Some replies leave out the `Z`. */
const utcTime = z
  .string()
  .transform((text) => new Date(text.replace(/Z?$/, 'Z')))
  .pipe(z.date());

const listed = z.object({ transId: z.string(), transactionStatus: z.string(), submitTimeUTC: utcTime });
const summary = listed.extend({ invoiceNumber: z.string().optional(), accountNumber: z.string().optional() });
const transaction = listed.extend({
  refTransId: z.string().optional(),
  responseReasonDescription: z.string().optional(),
  order: z.object({ invoiceNumber: z.string().optional() }).optional(),
  authAmount: z.number(),
  settleAmount: z.number(),
  payment: z.object({ creditCard: z.object({ cardNumber: z.string() }).optional() }).optional(),
});

export type Summary = z.output<typeof summary>;
export type Transaction = z.output<typeof transaction>;

const details = z.object({ transaction });
const page = z.object({ transactions: z.array(summary).default([]) });
const batches = z.object({ batchList: z.array(z.object({ batchId: z.string() })).default([]) });

const PAGE_SIZE = 1000;
/** One request may span 31 days. */
const BATCH_WINDOW_DAYS = 30;
/** Allows for a shop whose clock is ahead of the provider's. */
const CLOCK_SLACK_MS = 3_600_000;

type Wanted = (record: Summary) => boolean;

export function invoiced(invoiceNumber: string): Wanted {
  return (record) => record.invoiceNumber === invoiceNumber;
}

export function withSlack(time: Date): Date {
  return new Date(time.getTime() - CLOCK_SLACK_MS);
}

export interface Records {
  transaction(id: string): Promise<Transaction>;
  /** Newest first. An authorization stays unsettled until it is captured, voided or lapses. */
  unsettled(wanted: Wanted, since: Date): Promise<Summary[]>;
  /** The unsettled, and then the settled. */
  all(wanted: Wanted, since: Date): Promise<Summary[]>;
}

/** The API cannot search by invoice number, so lists are read from the newest back to a given time. */
export function authorizeNetRecords(api: AuthorizeNetApi): Records {
  async function search(request: string, fields: object, wanted: Wanted, since: Date): Promise<Summary[]> {
    const found: Summary[] = [];
    const sorting = { orderBy: 'submitTimeUTC', orderDescending: true };
    // `offset` counts pages.
    for (let offset = 1; ; offset += 1) {
      const paging = { limit: PAGE_SIZE, offset };
      const { transactions } = await api(request, { ...fields, sorting, paging }, page);
      found.push(...transactions.filter(wanted));
      const last = transactions[PAGE_SIZE - 1];
      if (!last || last.submitTimeUTC < withSlack(since)) return found;
    }
  }

  const unsettled: Records['unsettled'] = (wanted, since) =>
    search('getUnsettledTransactionListRequest', {}, wanted, since);

  return {
    transaction: async (transId) =>
      (await api('getTransactionDetailsRequest', { transId }, details)).transaction,
    unsettled,
    async all(wanted, since): Promise<Summary[]> {
      // In this order, a transaction that settles meanwhile is seen twice rather than missed.
      const found = await unsettled(wanted, since);
      const now = new Date(Date.now() + CLOCK_SLACK_MS);
      for (let from = withSlack(since); from < now; from = daysAfter(from, BATCH_WINDOW_DAYS)) {
        const to = new Date(Math.min(daysAfter(from, BATCH_WINDOW_DAYS).getTime(), now.getTime()));
        const window = { firstSettlementDate: from.toISOString(), lastSettlementDate: to.toISOString() };
        const { batchList } = await api('getSettledBatchListRequest', window, batches);
        for (const { batchId } of batchList) {
          found.push(...(await search('getTransactionListRequest', { batchId }, wanted, since)));
        }
      }
      return found;
    },
  };
}
