import {
  BANK_TRANSFER,
  CASH_ON_DELIVERY,
  NOTHING_TO_PAY,
  TEST_GATEWAY,
} from '../../domain/payments/attempt.js';
import { message } from '../../platform/translation.js';
import type { Attempt, Confirmation, Done, Gateway, Payment } from './gateway.js';
import { NOTHING_TO_REPORT } from './statement.js';

export function paymentOf({ reference, amount, currency }: Attempt, status: Payment['status']): Payment {
  return { status, reference, amount, currency, holdExpiresAt: null, references: {} };
}

const done = async (): Promise<Done> => ({ status: 'done', references: {} });

/** With no provider to ask, a movement of money is done once the shop has written it down. */
const withoutProvider: Omit<Gateway, 'id' | 'label' | 'confirm'> = {
  mode: 'offline',
  origins: { form: [], script: [] },
  accepts: ({ amount }) => amount > 0,
  start: async () => ({ status: 'started', launch: { kind: 'none' }, references: {} }),
  capture: done,
  void: done,
  refund: done,
  readBack: async () => NOTHING_TO_REPORT,
  webhook: async () => ({ status: 'rejected', reason: 'this way to pay has no webhooks' }),
  testConnection: async () => ({ status: 'connected' }),
};

export const bankTransfer: Gateway = {
  ...withoutProvider,
  id: BANK_TRANSFER,
  label: message('Bank transfer').text,
  confirm: async () => ({ status: 'pending', reason: 'waiting for the transfer', references: {} }),
};

export const cashOnDelivery: Gateway = {
  ...withoutProvider,
  id: CASH_ON_DELIVERY,
  label: message('Cash on delivery').text,
  confirm: async (attempt) => paymentOf(attempt, 'authorized'),
};

export const nothingToPay: Gateway = {
  ...withoutProvider,
  id: NOTHING_TO_PAY,
  label: message('No payment needed').text,
  accepts: ({ amount }) => amount === 0,
  confirm: async (attempt) => paymentOf(attempt, 'captured'),
};

export const TEST_CHOICES = ['approve', 'decline', 'time-out'] as const;
export const TEST_SILENCE_SECONDS = 10;

/** Its page is the shop's own, and writes `choice` and `chosenAt` into the attempt's references. */
export const testGateway: Gateway = {
  ...withoutProvider,
  id: TEST_GATEWAY,
  label: message('Test payment (no real money)').text,
  mode: 'sandbox',
  start: async ({ reference }) => ({
    status: 'started',
    launch: { kind: 'redirect', url: `/checkout/test-payment/${reference}` },
    references: {},
  }),
  async confirm(attempt): Promise<Confirmation> {
    const { choice, chosenAt = '' } = attempt.references;
    if (!choice) return { status: 'unpaid' };
    if (choice === 'decline') return { status: 'declined', reason: 'the test card was declined' };
    // As when a reply is lost: the payment went through, and the shop learns so only by asking again.
    if (choice === 'time-out' && Date.now() - Date.parse(chosenAt) < TEST_SILENCE_SECONDS * 1000) {
      return { status: 'unknown', reason: 'the test gateway did not answer in time' };
    }
    return paymentOf(attempt, 'authorized');
  },
};
