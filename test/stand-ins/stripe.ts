import { createHmac } from 'node:crypto';
import type { Request } from 'express';
import {
  type Choice,
  decimal,
  type HostedPayment,
  minorUnits,
  newId,
  PaymentStandIn,
} from './payment-stand-in.js';
import { stripeSample } from './provider-schemas.js';
import { Refused, type Reply } from './stand-in.js';

const SECRET_KEY = 'sk_test_standin';
const SIGNING_SECRET = 'whsec_standin';

const DIVISORS: Record<string, number> = { JPY: 1, KRW: 1, KWD: 1000 };

const INTENT_STATUS: Partial<Record<HostedPayment['state'], string>> = {
  declined: 'requires_payment_method',
  review: 'processing',
  held: 'requires_capture',
  captured: 'succeeded',
  released: 'canceled',
  lapsed: 'canceled',
};

const DISPUTE_STATUS = { open: 'needs_response', won: 'won', lost: 'lost' };

interface Session extends HostedPayment {
  /** The amount as Stripe counts it. */
  units: number;
  metadata: object;
  intentMetadata: object;
  refunds: { amount: number; status: string }[];
}

type Fields = Record<string, string>;

function refusal(status: number, message: string, error: object = {}) {
  return new Refused({ status, body: { error: { type: 'invalid_request_error', message, ...error } } });
}

function nested(fields: Fields, prefix: string) {
  const entries = Object.entries(fields).filter(([name]) => name.startsWith(`${prefix}[`));
  return Object.fromEntries(entries.map(([name, value]) => [name.slice(prefix.length + 1, -1), value]));
}

function shopAmount(units: number, currency: string) {
  return minorUnits(String(units / (DIVISORS[currency] ?? 100)), currency);
}

function stripeUnits(amount: number, currency: string) {
  return Math.round(Number(decimal(amount, currency)) * (DIVISORS[currency] ?? 100));
}

export function stripeSignature(body: string, time = new Date()) {
  const seconds = Math.floor(time.getTime() / 1000);
  const digest = createHmac('sha256', SIGNING_SECRET).update(`${seconds}.${body}`).digest('hex');
  return { 'stripe-signature': `t=${seconds},v1=${digest}` };
}

/** Stripe publishes no request schema that we have, so the compiler checks requests against its library's types. */
export class StripeStandIn extends PaymentStandIn<Session> {
  /** The keys may read, but the account may not take payments yet. */
  activated = true;

  get environment() {
    return { STRIPE_SECRET_KEY: SECRET_KEY, STRIPE_WEBHOOK_SECRET: SIGNING_SECRET, STRIPE_API_URL: this.url };
  }

  constructor() {
    super();
    const list = (data: object[]) => ({ object: 'list', data, has_more: false });
    this.route('post', '/checkout/sessions', (fields) => this.create(fields));
    this.route('get', '/checkout/sessions', () => list([]));
    this.route('get', '/checkout/sessions/:id', (fields, id) =>
      this.session(this.find(id), fields['expand[0]'] === 'payment_intent.latest_charge'),
    );
    this.route('post', '/checkout/sessions/:id/expire', (_, id) => this.expire(this.find(id)));
    this.route('post', '/payment_intents/:id/capture', (_, id) => this.capture(this.held(id)));
    this.route('post', '/payment_intents/:id/cancel', (_, id) => this.cancel(this.held(id)));
    this.route('get', '/disputes', (fields) => list(this.disputes(this.find(fields.payment_intent))));
    this.route('get', '/refunds', (fields) => list(this.find(fields.payment_intent).refunds));
    this.route('post', '/refunds', (fields) => this.refund(this.find(fields.payment_intent), fields));
  }

  private route(method: 'get' | 'post', path: string, handle: (fields: Fields, id: string) => object) {
    this.app[method](
      `/v1${path}`,
      this.api((request) => {
        const key = request.get('authorization')?.replace('Bearer ', '');
        if (key !== SECRET_KEY) throw refusal(401, `Invalid API Key provided: ${key}`);
        const fields = {
          ...request.query,
          ...Object.fromEntries(new URLSearchParams(request.body)),
        } as Fields;
        return this.idempotently(request, () => ({ status: 200, body: handle(fields, request.params.id) }));
      }),
    );
  }

  private idempotently(request: Request, handle: () => Reply) {
    const key = request.get('idempotency-key');
    if (!key) return handle();
    if (!this.idempotentReplies.has(key)) {
      this.idempotentReplies.set(key, { text: request.body, reply: this.replyOf(handle) });
    }
    const first = this.idempotentReplies.get(key) as { text: string; reply: Reply };
    if (first.text === request.body) return first.reply;
    this.violations.push(`The idempotency key ${key} came again with other parameters`);
    throw refusal(400, 'The key was used with other parameters', { type: 'idempotency_error' });
  }

  private find(id: string) {
    const session = this.payments.get(id.replace(/^pi_/, 'cs_'));
    if (!session) throw refusal(404, `No such object: ${id}`, { code: 'resource_missing' });
    return session;
  }

  private held(id: string) {
    const session = this.find(id);
    if (session.state === 'held') return session;
    throw refusal(400, 'The PaymentIntent is not waiting for capture', {
      code: 'payment_intent_unexpected_state',
    });
  }

  private create(fields: Fields) {
    if (!this.activated) throw refusal(400, 'Your account cannot currently make charges.');
    // This account has Managed Payments on by default.
    if (fields['managed_payments[enabled]'] !== 'false')
      throw refusal(400, 'capture_method cannot be used with Managed Payments, which is enabled by default.');
    const minutes = (Number(fields.expires_at) - Date.now() / 1000) / 60;
    if (!(minutes >= 30 && minutes <= 1440))
      throw refusal(400, 'expires_at must be 30 minutes to 24 hours away');
    if (fields.mode !== 'payment' || fields['payment_intent_data[capture_method]'] !== 'manual') {
      this.violations.push('The session would take the money at once');
    }
    const currency = fields['line_items[0][price_data][currency]'].toUpperCase();
    const units = Number(fields['line_items[0][price_data][unit_amount]']);
    const session: Session = {
      id: newId('cs_'),
      reference: fields.client_reference_id,
      amount: shopAmount(units, currency),
      currency,
      units,
      returnUrl: fields.success_url,
      cancelUrl: fields.cancel_url,
      state: 'open',
      createdAt: new Date(),
      metadata: nested(fields, 'metadata'),
      intentMetadata: nested(fields, 'payment_intent_data[metadata]'),
      refunds: [],
    };
    this.payments.set(session.id, session);
    return this.session(session);
  }

  private session(session: Session, expanded = false) {
    const intent = INTENT_STATUS[session.state] ? this.intent(session) : null;
    const closed = session.state === 'expired' ? 'expired' : 'complete';
    return {
      ...stripeSample('checkout.session'),
      id: session.id,
      client_reference_id: session.reference,
      metadata: session.metadata,
      status: this.isOpen(session) ? 'open' : closed,
      payment_status: session.state === 'captured' ? 'paid' : 'unpaid',
      payment_intent: expanded ? intent : (intent?.id ?? null),
      url: this.isOpen(session) ? `${this.url}/pay/${session.id}` : null,
    };
  }

  private intent({ id, state, units, currency, createdAt, intentMetadata, dispute }: Session) {
    const card = { capture_before: Math.floor(createdAt.getTime() / 1000) + 7 * 86_400 };
    return {
      ...stripeSample('payment_intent'),
      id: id.replace(/^cs_/, 'pi_'),
      status: INTENT_STATUS[state],
      amount: units,
      amount_capturable: state === 'held' ? units : 0,
      amount_received: state === 'captured' ? units : 0,
      currency: currency.toLowerCase(),
      metadata: intentMetadata,
      last_payment_error:
        state === 'declined' ? { code: 'card_declined', message: 'Your card was declined.' } : null,
      latest_charge: {
        ...stripeSample('charge'),
        disputed: Boolean(dispute),
        payment_method_details: { type: 'card', card },
      },
    };
  }

  private emit<Subject extends object>(session: Session, type: string, object: Subject) {
    this.announce(session, { id: newId('evt_'), object: 'event', type, data: { object } }, stripeSignature);
    return object;
  }

  protected charge(session: Session, choice: Choice) {
    if (choice === 'pay') this.move(session, 'hold', 'held');
    else session.state = choice === 'review' ? 'review' : 'declined';
    if (choice === 'decline') this.emit(session, 'payment_intent.payment_failed', this.intent(session));
    else this.emit(session, 'checkout.session.completed', this.session(session));
  }

  private expire(session: Session) {
    if (!this.isOpen(session)) throw refusal(400, 'Only an open session can be expired');
    session.state = 'expired';
    return this.emit(session, 'checkout.session.expired', this.session(session));
  }

  expirePage(reference: string) {
    this.expire(this.payment(reference));
  }

  private capture(session: Session) {
    if (this.declines()) throw refusal(402, 'The capture was declined.', { type: 'card_error' });
    this.move(session, 'capture', 'captured');
    return this.emit(session, 'payment_intent.succeeded', this.intent(session));
  }

  private cancel(session: Session) {
    this.move(session, 'release', 'released');
    return this.emit(session, 'payment_intent.canceled', this.intent(session));
  }

  private refund(session: Session, fields: Fields) {
    const amount = shopAmount(Number(fields.amount), session.currency);
    if (session.state !== 'captured' || !(amount <= this.refundable(session))) {
      throw refusal(400, 'The refund is greater than the unrefunded amount', { code: 'amount_too_large' });
    }
    if (session.dispute && session.dispute.status !== 'won')
      throw refusal(400, 'The charge has been charged back', { code: 'charge_disputed' });
    const failed = this.declines();
    if (!failed) this.move(session, 'refund', 'captured', amount);
    const refund = {
      ...stripeSample('refund'),
      id: newId('re_'),
      payment_intent: session.id.replace(/^cs_/, 'pi_'),
      amount: Number(fields.amount),
      status: failed ? 'failed' : 'succeeded',
      metadata: nested(fields, 'metadata'),
    };
    session.refunds.unshift(refund);
    return this.emit(session, 'refund.created', refund);
  }

  refundInDashboard(reference: string, amount: number) {
    const session = this.payment(reference);
    this.refund(session, { amount: String(stripeUnits(amount, session.currency)) });
  }

  /** Stripe may take a while over a refund, as when the balance is short. */
  setLastRefund(reference: string, status: string) {
    const session = this.payment(reference);
    return this.emit(
      session,
      status === 'failed' ? 'refund.failed' : 'refund.updated',
      Object.assign(session.refunds[0], { status }),
    );
  }

  failLastRefund(reference: string) {
    const session = this.payment(reference);
    const { amount } = this.setLastRefund(reference, 'failed');
    this.move(session, 'failed-refund', 'captured', shopAmount(amount, session.currency));
  }

  private disputes({ id, dispute, currency }: Session) {
    if (!dispute) return [];
    return [
      {
        ...stripeSample('dispute'),
        id: id.replace(/^cs_/, 'du_'),
        payment_intent: id.replace(/^cs_/, 'pi_'),
        status: DISPUTE_STATUS[dispute.status],
        amount: stripeUnits(dispute.amount, currency),
        currency: currency.toLowerCase(),
        reason: 'fraudulent',
        metadata: {},
      },
    ];
  }

  protected noteDispute(session: Session) {
    const type = session.dispute?.status === 'open' ? 'created' : 'closed';
    this.emit(session, `charge.dispute.${type}`, this.disputes(session)[0]);
  }
}
