import type Stripe from 'stripe';
import { z } from 'zod';
import { message } from '../../../platform/translation.js';
import { type CallLimits, NoAnswer, parseJson } from '../../remote/json-call.js';
import { key, serviceOrigin } from '../../remote/variables.js';
import { fitted, secondsBetween } from '../field-limits.js';
import type {
  Attempt,
  Checkout,
  Connected,
  Declined,
  Started,
  Statement,
  WebhookReading,
} from '../gateway.js';
import { ALREADY_TAKEN, done, moveOnce, NOTHING_HELD, NOTHING_TAKEN, TOO_FINE } from '../move-once.js';
import type { Adapter, Provider } from '../provider.js';
import { operationReference } from '../references.js';
import { NOTHING_TO_REPORT } from '../statement.js';
import { header, UNPROVEN, UNREADABLE } from '../webhook-proof.js';
import { stripeApi } from './api.js';
import { stripeAccepts, toStripeAmount } from './currencies.js';
import { intentOf, refundOutcome, sessionStanding } from './standing.js';
import { listRefunds, stripeStatement } from './statement.js';

const variables = z.object({
  STRIPE_SECRET_KEY: key.regex(/^[sr]k_(test|live)_/, 'must be a secret key, which begins with sk_ or rk_'),
  STRIPE_WEBHOOK_SECRET: key.startsWith('whsec_', 'must be a signing secret, which begins with whsec_'),
  STRIPE_API_URL: serviceOrigin.optional(),
});

const event = z.object({
  id: z.string(),
  data: z.object({
    object: z.object({
      metadata: z.object({ attempt: z.string().optional() }).nullish(),
      payment_intent: z.string().nullish(),
    }),
  }),
});

/** Stripe allows 30 minutes to 24 hours. The margins cover a slow request and a clock that is off. */
const SESSION_SECONDS = { min: 35 * 60, max: 23 * 3600 };
const SIGNATURE_TOLERANCE_SECONDS = 300;

/** Stripe replays a request only if it is unchanged, so nothing here reads the clock. */
function sessionRequest(
  attempt: Attempt,
  checkout: Checkout,
  units: number,
): Stripe.Checkout.SessionCreateParams {
  const { reference, currency, startedAt } = attempt;
  const name = fitted(`${checkout.description}, ${checkout.shopName}`, 250);
  return {
    mode: 'payment',
    // Cards, wallets included, can all be held. Bank debits and vouchers cannot.
    allowed_payment_method_types: ['card'],
    // The shopper pays the total that they reviewed, in its currency.
    adaptive_pricing: { enabled: false },
    // An account may have this on by default, which makes Stripe the seller and refuses the settings here.
    managed_payments: { enabled: false },
    client_reference_id: reference,
    customer_email: checkout.email,
    line_items: [
      {
        quantity: 1,
        price_data: { currency: currency.toLowerCase(), unit_amount: units, product_data: { name } },
      },
    ],
    metadata: { attempt: reference },
    payment_intent_data: { capture_method: 'manual', description: name, metadata: { attempt: reference } },
    success_url: checkout.returnUrl,
    cancel_url: checkout.cancelUrl,
    expires_at:
      Math.floor(startedAt.getTime() / 1000) + secondsBetween(startedAt, checkout.expiresAt, SESSION_SECONDS),
  };
}

function connect(settings: z.output<typeof variables>, limits: CallLimits): Adapter {
  const {
    STRIPE_SECRET_KEY: secretKey,
    STRIPE_WEBHOOK_SECRET: signingSecret,
    STRIPE_API_URL: origin,
  } = settings;
  const api = stripeApi(secretKey, origin ?? 'https://api.stripe.com', limits);

  /** Null when `start` never got its answer, in which case the shopper never saw a page. */
  async function sessionOf({ references: { session } }: Attempt): Promise<Stripe.Checkout.Session | null> {
    if (!session) return null;
    return api((client) =>
      client.checkout.sessions.retrieve(session, { expand: ['payment_intent.latest_charge'] }),
    );
  }

  async function start(attempt: Attempt, checkout: Checkout): Promise<Started | Declined> {
    const units = toStripeAmount(attempt);
    if (units === null) return TOO_FINE;
    const { id, url } = await api((client) =>
      client.checkout.sessions.create(sessionRequest(attempt, checkout, units), {
        idempotencyKey: attempt.reference,
      }),
    );
    if (!url) throw new NoAnswer('it gave no payment page');
    return { status: 'started', launch: { kind: 'redirect', url }, references: { session: id } };
  }

  return {
    label: message('Credit or debit card (Stripe)').text,
    mode: /^.k_live_/.test(secretKey) ? 'live' : 'sandbox',
    origins: { form: [origin ?? 'https://checkout.stripe.com'], script: [] },
    secrets: [secretKey, signingSecret],
    accepts: stripeAccepts,
    start,

    confirm: async (attempt) => sessionStanding(await sessionOf(attempt), attempt),

    // Capture and void carry no key of ours. An intent takes either only once, and under a repeated key
    // Stripe would replay one failure for a whole day.
    capture: (attempt) =>
      moveOnce(async () => {
        const session = await sessionOf(attempt);
        const standing = sessionStanding(session, attempt);
        const intent = intentOf(session);
        if (standing.status === 'captured') return done(standing.references);
        if (standing.status === 'pending') return standing;
        if (standing.status !== 'authorized' || !intent) return NOTHING_HELD;
        return async () => {
          const { status } = await api((client) => client.paymentIntents.capture(intent.id));
          if (status === 'succeeded') return done(standing.references);
          return { status: 'pending', reason: 'the capture is processing', references: standing.references };
        };
      }),

    void: (attempt) =>
      moveOnce(async () => {
        const session = await sessionOf(attempt);
        const standing = sessionStanding(session, attempt);
        const intent = intentOf(session);
        if (standing.status === 'captured') return ALREADY_TAKEN;
        if (standing.status === 'pending') return standing;
        if (standing.status === 'authorized' && intent) {
          return () => api((client) => client.paymentIntents.cancel(intent.id)).then(() => done());
        }
        if (session?.status !== 'open') return done();
        return async () => {
          // A refusal here means that the shopper has just paid: the next try releases that authorization.
          await api((client) => client.checkout.sessions.expire(session.id)).catch((error: Error) => {
            throw new NoAnswer(error.message);
          });
          return done();
        };
      }),

    refund: (attempt, amount, operation) =>
      moveOnce(async () => {
        const intent = intentOf(await sessionOf(attempt));
        if (intent?.status !== 'succeeded') return NOTHING_TAKEN;
        const units = toStripeAmount({ ...attempt, amount });
        if (units === null) return TOO_FINE;
        const name = operationReference(attempt, operation);
        const earlier = (await listRefunds(api, intent.id)).find(
          ({ metadata }) => metadata?.operation === name,
        );
        if (earlier) return refundOutcome(earlier);
        const metadata = { attempt: attempt.reference, operation: name };
        return () =>
          api((client) =>
            client.refunds.create(
              { payment_intent: intent.id, amount: units, metadata },
              { idempotencyKey: name },
            ),
          ).then(refundOutcome);
      }),

    async readBack(attempt, own): Promise<Statement> {
      const intent = intentOf(await sessionOf(attempt));
      return intent?.status === 'succeeded' ? stripeStatement(api, intent, attempt, own) : NOTHING_TO_REPORT;
    },

    async webhook(delivery): Promise<WebhookReading> {
      const proven = await api(async ({ webhooks }) => {
        try {
          const signature = header(delivery, 'stripe-signature');
          return webhooks.signature?.verifyHeader(
            delivery.body,
            signature,
            signingSecret,
            SIGNATURE_TOLERANCE_SECONDS,
          );
        } catch {
          return false;
        }
      });
      if (!proven) return UNPROVEN;
      const { data } = event.safeParse(parseJson(delivery.body.toString()));
      if (!data) return UNREADABLE;
      const { metadata, payment_intent: paymentIntent } = data.data.object;
      const reference = metadata?.attempt ?? null;
      return {
        status: 'verified',
        eventId: data.id,
        reference,
        ...(paymentIntent && { references: { paymentIntent } }),
      };
    },

    // Keys that can read may belong to an account that refuses the shop's pages, so one is opened.
    async testConnection(trial, checkout): Promise<Connected | Declined> {
      const started = await start(trial, checkout);
      if (started.status === 'declined') return started;
      await api((client) => client.checkout.sessions.expire(String(started.references.session)));
      return { status: 'connected' };
    },
  };
}

export const stripe: Provider<typeof variables> = {
  id: 'stripe',
  name: 'Stripe',
  variables,
  webhookEvents: [
    'checkout.session.completed',
    'checkout.session.expired',
    'payment_intent.canceled',
    'payment_intent.succeeded',
    'refund.created',
    'refund.updated',
    'refund.failed',
    'charge.dispute.created',
    'charge.dispute.updated',
    'charge.dispute.closed',
  ],
  connect,
};
