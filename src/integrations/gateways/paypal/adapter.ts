import { z } from 'zod';
import { type CallLimits, NoAnswer, Refusal, shaped } from '../../remote/json-call.js';
import { key, sandboxOrLive, serviceOrigin } from '../../remote/variables.js';
import { fitted } from '../field-limits.js';
import type { Attempt, Checkout, Confirmation, Connected, Declined, Started } from '../gateway.js';
import {
  ALREADY_TAKEN,
  declined,
  done,
  moveOnce,
  NOTHING_HELD,
  NOTHING_TAKEN,
  TOO_FINE,
} from '../move-once.js';
import type { Adapter, Provider } from '../provider.js';
import { operationReference } from '../references.js';
import { NOT_FOUND, payPalApi } from './api.js';
import { payPalMoney } from './currencies.js';
import { movement, movementOutcome, type Order, order, orderStanding } from './standing.js';
import { listDisputes, payPalStatement } from './statement.js';
import { readPayPalWebhook } from './webhook.js';

const variables = z.object({
  PAYPAL_CLIENT_ID: key,
  PAYPAL_CLIENT_SECRET: key,
  PAYPAL_WEBHOOK_ID: key,
  PAYPAL_MODE: sandboxOrLive,
  PAYPAL_API_URL: serviceOrigin.optional(),
});

const HOSTS = {
  sandbox: { api: 'https://api-m.sandbox.paypal.com', page: 'https://www.sandbox.paypal.com' },
  live: { api: 'https://api-m.paypal.com', page: 'https://www.paypal.com' },
};

const created = z.object({ id: z.string(), links: z.array(z.object({ rel: z.string(), href: z.url() })) });

/** What is left of an order that PayPal has forgotten, as it does when nobody pays. */
const LAPSED: Order = order.parse({ status: 'VOIDED', purchase_units: [{}] });
const NEVER_OPENED: Order = { ...LAPSED, status: 'CREATED' };

function orderRequest({ reference }: Attempt, checkout: Checkout, amount: object): object {
  return {
    intent: 'AUTHORIZE',
    purchase_units: [
      { custom_id: reference, invoice_id: reference, description: fitted(checkout.description, 127), amount },
    ],
    payment_source: {
      paypal: {
        experience_context: {
          brand_name: fitted(checkout.shopName, 127),
          shipping_preference: 'NO_SHIPPING',
          user_action: 'PAY_NOW',
          payment_method_preference: 'IMMEDIATE_PAYMENT_REQUIRED',
          return_url: checkout.returnUrl,
          cancel_url: checkout.cancelUrl,
        },
      },
    },
  };
}

function connect(settings: z.output<typeof variables>, limits: CallLimits): Adapter {
  const { PAYPAL_MODE: mode, PAYPAL_API_URL: origin, PAYPAL_WEBHOOK_ID: webhookId } = settings;
  const api = payPalApi(
    origin ?? HOSTS[mode].api,
    settings.PAYPAL_CLIENT_ID,
    settings.PAYPAL_CLIENT_SECRET,
    limits,
  );

  async function orderOf({ references }: Attempt): Promise<Order> {
    if (!references.order) return NEVER_OPENED;
    try {
      return shaped(order, await api.get(`/v2/checkout/orders/${references.order}`));
    } catch (error) {
      const paid = references.authorization ?? references.capture;
      if (error instanceof Refusal && NOT_FOUND.includes(error.code) && !paid) return LAPSED;
      throw error;
    }
  }

  /** PayPal's page only collects the shopper's approval. The shop then asks for the authorization. */
  async function authorize(attempt: Attempt): Promise<Confirmation> {
    const declines = Number(attempt.references.declines ?? 0);
    // Each instrument is tried under a request id of its own, lest an earlier one's refusal be replayed.
    const requestId = `${attempt.reference}-hold${declines ? `-${declines}` : ''}`;
    let refusal: Refusal | undefined;
    try {
      await api.post(`/v2/checkout/orders/${attempt.references.order}/authorize`, '{}', requestId);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal = error;
    }
    const standing = orderStanding(await orderOf(attempt), attempt);
    if (standing.status !== 'unpaid') return standing;
    if (!refusal || refusal.code === 'ORDER_ALREADY_AUTHORIZED')
      throw new NoAnswer('the authorization does not show yet');
    if (refusal.code !== 'INSTRUMENT_DECLINED') return declined(refusal.message);
    return { ...declined(refusal.message), sendBack: true, references: { declines: String(declines + 1) } };
  }

  return {
    label: 'PayPal',
    mode,
    origins: { form: [origin ?? HOSTS[mode].page], script: [] },
    secrets: [settings.PAYPAL_CLIENT_SECRET],
    accepts: (money) => money.amount > 0 && payPalMoney(money) !== null,

    async start(attempt, checkout): Promise<Started | Declined> {
      const amount = payPalMoney(attempt);
      if (!amount) return TOO_FINE;
      const request = JSON.stringify(orderRequest(attempt, checkout, amount));
      const { id, links } = shaped(
        created,
        await api.post('/v2/checkout/orders', request, attempt.reference),
      );
      const url = links.find(({ rel }) => rel === 'payer-action' || rel === 'approve')?.href;
      if (!url) return declined('this payment has no open page');
      return { status: 'started', launch: { kind: 'redirect', url }, references: { order: id } };
    },

    async confirm(attempt, options): Promise<Confirmation> {
      const found = await orderOf(attempt);
      return found.status === 'APPROVED' && !options?.lookOnly
        ? authorize(attempt)
        : orderStanding(found, attempt);
    },

    capture: (attempt, operation) =>
      moveOnce(async () => {
        const standing = orderStanding(await orderOf(attempt), attempt);
        if (standing.status === 'captured') return done(standing.references);
        if (standing.status === 'pending') return standing;
        if (standing.status !== 'authorized') return NOTHING_HELD;
        return async () => {
          const path = `/v2/payments/authorizations/${standing.references.authorization}/capture`;
          const reply = await api.post(
            path,
            '{"final_capture":true}',
            operationReference(attempt, operation),
          );
          return movementOutcome('capture', shaped(movement, reply));
        };
      }),

    void: (attempt, operation) =>
      moveOnce(async () => {
        const standing = orderStanding(await orderOf(attempt), attempt);
        if (standing.status === 'captured') return ALREADY_TAKEN;
        if (standing.status === 'pending') return standing;
        if (standing.status !== 'authorized') return done();
        const path = `/v2/payments/authorizations/${standing.references.authorization}/void`;
        return () => api.post(path, '', operationReference(attempt, operation)).then(() => done());
      }),

    refund: (attempt, amount, operation) =>
      moveOnce(async () => {
        const found = await orderOf(attempt);
        const name = operationReference(attempt, operation);
        const earlier = found.purchase_units[0].payments.refunds.find(({ custom_id }) => custom_id === name);
        if (earlier) return movementOutcome('refund', earlier);
        const standing = orderStanding(found, attempt);
        if (standing.status === 'pending') return standing;
        if (standing.status !== 'captured') return NOTHING_TAKEN;
        const money = payPalMoney({ ...attempt, amount });
        if (!money) return TOO_FINE;
        return async () => {
          const path = `/v2/payments/captures/${standing.references.capture}/refund`;
          const reply = await api.post(path, JSON.stringify({ amount: money, custom_id: name }), name);
          return movementOutcome('refund', shaped(movement, reply));
        };
      }),

    readBack: async (attempt, own) => payPalStatement(api, await orderOf(attempt), attempt, own),

    webhook: (delivery) => readPayPalWebhook(api, webhookId, delivery),

    async testConnection(): Promise<Connected | Declined> {
      try {
        await api.get(`/v1/notifications/webhooks/${encodeURIComponent(webhookId)}`);
      } catch (error) {
        if (!(error instanceof Refusal && NOT_FOUND.includes(error.code))) throw error;
        return declined('the keys work, but this app has no webhook with the id in PAYPAL_WEBHOOK_ID');
      }
      if (!(await listDisputes(api, { page_size: '1' })))
        return declined('payments work, but this app may not read disputes: turn that on among its features');
      return { status: 'connected' };
    },
  };
}

export const paypal: Provider<typeof variables> = {
  id: 'paypal',
  name: 'PayPal',
  variables,
  webhookEvents: [
    'CHECKOUT.ORDER.APPROVED',
    'PAYMENT.AUTHORIZATION.CREATED',
    'PAYMENT.AUTHORIZATION.VOIDED',
    'PAYMENT.CAPTURE.COMPLETED',
    'PAYMENT.CAPTURE.REFUNDED',
    'PAYMENT.CAPTURE.REVERSED',
    'CUSTOMER.DISPUTE.CREATED',
    'CUSTOMER.DISPUTE.UPDATED',
    'CUSTOMER.DISPUTE.RESOLVED',
  ],
  connect,
};
