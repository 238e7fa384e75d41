import { z } from 'zod';
import { message } from '../../../platform/translation.js';
import { type CallLimits, parseJson, Refusal, shaped } from '../../remote/json-call.js';
import { key, serviceOrigin } from '../../remote/variables.js';
import { decimalAmount } from '../amounts.js';
import { fitted, secondsBetween } from '../field-limits.js';
import type {
  Attempt,
  Checkout,
  Confirmation,
  Connected,
  Operation,
  Outcome,
  Started,
  Statement,
  WebhookReading,
} from '../gateway.js';
import { ALREADY_TAKEN, done, moveOnce, NOTHING_HELD, NOTHING_TAKEN } from '../move-once.js';
import type { Adapter, Provider } from '../provider.js';
import { operationReference } from '../references.js';
import { NOTHING_TO_REPORT } from '../statement.js';
import { header, sameSecret, UNPROVEN, UNREADABLE } from '../webhook-proof.js';
import { mastercardApi } from './api.js';
import {
  moneyStanding,
  type Order,
  order,
  orderStanding,
  transaction,
  transactionOutcome,
} from './standing.js';
import { mastercardStatement } from './statement.js';

const variables = z.object({
  MASTERCARD_API_URL: serviceOrigin,
  MASTERCARD_MERCHANT_ID: z
    .string()
    .trim()
    .regex(/^[\w-]{1,40}$/, 'must be up to 40 letters, digits, - or _'),
  MASTERCARD_API_PASSWORD: key,
  MASTERCARD_WEBHOOK_SECRET: key,
  MASTERCARD_CURRENCIES: z
    .string()
    .trim()
    .toUpperCase()
    .regex(/^[A-Z]{3}([\s,]+[A-Z]{3})*$/, 'must list codes, such as GBP,EUR')
    .transform((list) => list.split(/[\s,]+/)),
});

const PAGE_SECONDS = { min: 600, max: 1800 };
/** The gateway has no code of its own for this. */
const NO_SUCH_ORDER = ['400 INVALID_REQUEST', '404 INVALID_REQUEST'];
const LAUNCH_SCRIPT = '/js/mastercard-checkout.js';

const opened = z.object({ session: z.object({ id: z.string() }) });
const event = z.object({ order: z.object({ id: z.string() }) });

interface TransactionRequest {
  apiOperation: 'CAPTURE' | 'VOID' | 'REFUND';
  transaction: object;
}

function checkoutRequest(attempt: Attempt, checkout: Checkout): object {
  const { reference, currency, startedAt } = attempt;
  return {
    apiOperation: 'INITIATE_CHECKOUT',
    interaction: {
      operation: 'AUTHORIZE',
      merchant: { name: fitted(checkout.shopName, 40) },
      returnUrl: checkout.returnUrl,
      cancelUrl: checkout.cancelUrl,
      timeout: secondsBetween(startedAt, checkout.expiresAt, PAGE_SECONDS),
      timeoutUrl: checkout.cancelUrl,
      displayControl: { shipping: 'HIDE' },
    },
    order: {
      id: reference,
      amount: decimalAmount(attempt),
      currency,
      description: fitted(checkout.description, 127),
      // The gateway sends its secret only to an HTTPS address.
      ...(checkout.webhookUrl.startsWith('https:') && { notificationUrl: checkout.webhookUrl }),
    },
    customer: { email: checkout.email },
  };
}

function connect(settings: z.output<typeof variables>, limits: CallLimits): Adapter {
  const { MASTERCARD_API_URL: origin, MASTERCARD_MERCHANT_ID: merchantId } = settings;
  const { MASTERCARD_API_PASSWORD: password, MASTERCARD_WEBHOOK_SECRET: webhookSecret } = settings;
  const api = mastercardApi(origin, merchantId, password, limits);

  /** Null until the shopper first submits the page: only then does the gateway create the order. */
  async function orderOf({ reference, references }: Attempt): Promise<Order | null> {
    try {
      return shaped(order, await api('GET', `/order/${reference}`));
    } catch (error) {
      if (error instanceof Refusal && NO_SUCH_ORDER.includes(error.code) && !references.authorization)
        return null;
      throw error;
    }
  }

  function transact(
    attempt: Attempt,
    operation: Operation,
    decide: (standing: Confirmation, found: Order | null) => Outcome | TransactionRequest,
  ): Promise<Outcome> {
    const name = operationReference(attempt, operation);
    return moveOnce(async () => {
      const found = await orderOf(attempt);
      const tries = found?.transaction.filter((record) => record.transaction.id.startsWith(name)) ?? [];
      const earlier = tries.find(({ result }) => result !== 'FAILURE');
      if (earlier) return transactionOutcome(earlier);
      const next = decide(orderStanding(found, attempt), found);
      if ('status' in next) return next;
      // An id is used only once, even by a failure, so each new try after one takes the next number.
      const path = `/order/${attempt.reference}/transaction/${name}-${tries.length + 1}`;
      return async () => transactionOutcome(shaped(transaction, await api('PUT', path, next)));
    });
  }

  const money = (attempt: Attempt, amount: number): object => ({
    amount: decimalAmount({ ...attempt, amount }),
    currency: attempt.currency,
  });

  return {
    label: message('Credit or debit card (Mastercard Gateway)').text,
    mode: merchantId.startsWith('TEST') ? 'sandbox' : 'live',
    origins: { form: [origin], script: [origin] },
    secrets: [password, webhookSecret],
    accepts: ({ currency, amount }) => settings.MASTERCARD_CURRENCIES.includes(currency) && amount > 0,

    async start(attempt, checkout): Promise<Started> {
      const { id } = shaped(
        opened,
        await api('POST', '/session', checkoutRequest(attempt, checkout)),
      ).session;
      const scripts = [`${origin}/static/checkout/checkout.min.js`, LAUNCH_SCRIPT];
      return {
        status: 'started',
        launch: { kind: 'script', scripts, data: { session: id } },
        references: {},
      };
    },

    confirm: async (attempt) => orderStanding(await orderOf(attempt), attempt),

    capture: (attempt, operation) =>
      transact(attempt, operation, (standing) => {
        if (standing.status === 'captured') return done(standing.references);
        if (standing.status === 'pending') return standing;
        if (standing.status !== 'authorized') return NOTHING_HELD;
        return { apiOperation: 'CAPTURE', transaction: money(attempt, attempt.amount) };
      }),

    void: (attempt, operation) =>
      transact(attempt, operation, (assessed, found) => {
        // A payment that the risk assessment rejected may still hold the shopper's money.
        const standing = assessed.status === 'declined' ? moneyStanding(found, attempt) : assessed;
        if (standing.status === 'captured') return ALREADY_TAKEN;
        if (standing.status === 'pending') return standing;
        if (standing.status !== 'authorized') return done();
        return {
          apiOperation: 'VOID',
          transaction: { targetTransactionId: standing.references.authorization },
        };
      }),

    refund: (attempt, amount, operation) =>
      transact(attempt, operation, ({ status }) =>
        status === 'captured'
          ? { apiOperation: 'REFUND', transaction: money(attempt, amount) }
          : NOTHING_TAKEN,
      ),

    async readBack(attempt, own): Promise<Statement> {
      const found = await orderOf(attempt);
      return found ? mastercardStatement(found, attempt, own) : NOTHING_TO_REPORT;
    },

    async webhook(delivery): Promise<WebhookReading> {
      // The gateway signs nothing: it proves itself with a shared secret.
      if (!sameSecret(header(delivery, 'x-notification-secret'), webhookSecret)) return UNPROVEN;
      const { data } = event.safeParse(parseJson(delivery.body.toString()));
      const eventId = header(delivery, 'x-notification-id');
      return data && eventId ? { status: 'verified', eventId, reference: data.order.id } : UNREADABLE;
    },

    async testConnection(): Promise<Connected> {
      shaped(opened, await api('POST', '/session'));
      return { status: 'connected' };
    },
  };
}

export const mastercard: Provider<typeof variables> = {
  id: 'mastercard',
  name: 'Mastercard Gateway',
  variables,
  webhookEvents: [],
  connect,
};
