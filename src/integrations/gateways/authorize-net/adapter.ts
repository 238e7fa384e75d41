import { createHmac } from 'node:crypto';
import { z } from 'zod';
import { message } from '../../../platform/translation.js';
import { type CallLimits, parseJson, Refusal } from '../../remote/json-call.js';
import { key, sandboxOrLive, serviceOrigin } from '../../remote/variables.js';
import { decimalAmount, reportedAmount } from '../amounts.js';
import { daysAfter, fitted } from '../field-limits.js';
import type { Attempt, Checkout, Confirmation, Connected, Started, WebhookReading } from '../gateway.js';
import { declined } from '../move-once.js';
import type { Adapter, Provider } from '../provider.js';
import { header, sameSecret, UNPROVEN, UNREADABLE } from '../webhook-proof.js';
import { authorizeNetApi } from './api.js';
import { movements, transactionOf, underReview } from './movements.js';
import { authorizeNetRecords, stageOf } from './records.js';
import { authorizeNetStatement } from './statement.js';

const variables = z.object({
  AUTHORIZE_NET_LOGIN_ID: key,
  AUTHORIZE_NET_TRANSACTION_KEY: key,
  AUTHORIZE_NET_SIGNATURE_KEY: key,
  AUTHORIZE_NET_MODE: sandboxOrLive,
  AUTHORIZE_NET_CURRENCY: z
    .string()
    .trim()
    .toUpperCase()
    .regex(/^[A-Z]{3}$/, 'must be a code such as USD')
    .default('USD'),
  AUTHORIZE_NET_API_URL: serviceOrigin.optional(),
});

const HOSTS = {
  sandbox: { api: 'https://apitest.authorize.net', page: 'https://test.authorize.net' },
  live: { api: 'https://api.authorize.net', page: 'https://accept.authorize.net' },
};

const HOLD_DAYS = 30;

const pageToken = z.object({ token: z.string() });
const merchant = z.object({
  isTestMode: z.boolean().optional(),
  currencies: z.tuple([z.string()], z.string()),
});
const event = z.object({
  notificationId: z.string(),
  eventType: z.string().default(''),
  payload: z.object({
    entityName: z.string().optional(),
    id: z.string().optional(),
    invoiceNumber: z.string().optional(),
  }),
});

function pageRequest(attempt: Attempt, checkout: Checkout): object {
  const { reference } = attempt;
  const options = {
    hostedPaymentReturnOptions: { showReceipt: true, url: checkout.returnUrl, cancelUrl: checkout.cancelUrl },
    // A bank account cannot be held, nor refunded by its last four digits.
    hostedPaymentPaymentOptions: { cardCodeRequired: true, showCreditCard: true, showBankAccount: false },
    // The address check needs the cardholder's address. The shop knows only the parcel's, and a gift's is secret.
    hostedPaymentBillingAddressOptions: { show: true, required: true },
  };
  return {
    transactionRequest: {
      transactionType: 'authOnlyTransaction',
      amount: decimalAmount(attempt),
      order: { invoiceNumber: reference, description: fitted(checkout.description, 255) },
      customer: { email: checkout.email },
    },
    hostedPaymentSettings: {
      setting: Object.entries(options).map(([settingName, value]) => ({
        settingName,
        settingValue: JSON.stringify(value),
      })),
    },
  };
}

function connect(settings: z.output<typeof variables>, limits: CallLimits): Adapter {
  const {
    AUTHORIZE_NET_MODE: mode,
    AUTHORIZE_NET_API_URL: origin,
    AUTHORIZE_NET_CURRENCY: currency,
  } = settings;
  const { AUTHORIZE_NET_TRANSACTION_KEY: transactionKey, AUTHORIZE_NET_SIGNATURE_KEY: signatureKey } =
    settings;
  const pageOrigin = origin ?? HOSTS[mode].page;
  const api = authorizeNetApi(
    origin ?? HOSTS[mode].api,
    { name: settings.AUTHORIZE_NET_LOGIN_ID, transactionKey },
    limits,
  );
  const records = authorizeNetRecords(api);

  /** An account has one currency, and charges every amount in it whatever the shop meant. */
  async function checkAccount(expected: string): Promise<void> {
    const { isTestMode, currencies } = await api('getMerchantDetailsRequest', {}, merchant);
    if (currencies[0] !== expected) {
      throw new Refusal(
        `the account takes ${currencies[0]}, not ${expected}: see AUTHORIZE_NET_CURRENCY`,
        '',
      );
    }
    if (isTestMode)
      throw new Refusal('the account is in Test Mode, which keeps no transactions: turn it off', '');
  }

  return {
    label: message('Credit or debit card (Authorize.net)').text,
    mode,
    origins: { form: [pageOrigin], script: [] },
    secrets: [transactionKey, signatureKey],
    accepts: (money) => money.currency === currency && money.amount > 0,

    async start(attempt, checkout): Promise<Started> {
      await checkAccount(attempt.currency);
      const { token } = await api('getHostedPaymentPageRequest', pageRequest(attempt, checkout), pageToken);
      const launch = { kind: 'form', action: `${pageOrigin}/payment/payment`, fields: { token } } as const;
      // A transaction's record names no currency, so the one just checked is kept with the attempt.
      return { status: 'started', launch, references: { currency: attempt.currency } };
    },

    async confirm(attempt): Promise<Confirmation> {
      const found = await transactionOf(records, attempt);
      if (!found) return { status: 'unpaid' };
      const stage = stageOf(found);
      if (stage === 'closed') return { status: 'closed' };
      if (stage === 'review') return underReview(found);
      if (stage === 'declined') return declined(found.responseReasonDescription ?? 'the card was declined');
      const held = stage === 'held';
      const charged = attempt.references.currency ?? currency;
      return {
        status: held ? 'authorized' : 'captured',
        reference: found.order?.invoiceNumber ?? '',
        amount: reportedAmount(held ? found.authAmount : found.settleAmount, attempt, charged),
        currency: charged,
        holdExpiresAt: held ? daysAfter(found.submitTimeUTC, HOLD_DAYS) : null,
        references: { transaction: found.transId },
      };
    },

    ...movements(api, records),

    readBack: (attempt, own) => authorizeNetStatement(records, attempt, own),

    async webhook(delivery): Promise<WebhookReading> {
      const expected = `sha512=${createHmac('sha512', signatureKey).update(delivery.body).digest('hex')}`;
      if (!sameSecret(header(delivery, 'x-anet-signature').toLowerCase(), expected)) return UNPROVEN;
      const { data } = event.safeParse(parseJson(delivery.body.toString()));
      if (!data) return UNREADABLE;
      const { entityName, id, invoiceNumber } = data.payload;
      // A refund has an invoice number of its own, and only its record names the payment.
      const mayBeRefund = /refund|void/.test(data.eventType);
      const found =
        (!invoiceNumber || mayBeRefund) && entityName === 'transaction' && id
          ? await records.transaction(id).catch((error: unknown) => {
              // The Merchant Interface's trial event names a transaction that does not exist.
              if (!(error instanceof Refusal && error.code === 'E00040')) throw error;
            })
          : undefined;
      return {
        status: 'verified',
        eventId: data.notificationId,
        reference: invoiceNumber || (found?.order?.invoiceNumber ?? null),
        ...(found?.refTransId && { references: { transaction: found.refTransId } }),
      };
    },

    async testConnection(): Promise<Connected> {
      await checkAccount(currency);
      // Refused unless the Transaction Details API is on, without which no payment can be confirmed.
      await records.unsettled(() => false, new Date());
      return { status: 'connected' };
    },
  };
}

export const authorizeNet: Provider<typeof variables> = {
  id: 'authorize-net',
  name: 'Authorize.net',
  variables,
  webhookEvents: [
    'authorization.created',
    'priorAuthCapture.created',
    'void.created',
    'refund.created',
    'fraud.approved',
    'fraud.declined',
  ].map((name) => `net.authorize.payment.${name}`),
  connect,
};
