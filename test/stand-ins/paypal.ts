import { createHash, randomUUID } from 'node:crypto';
import {
  type Choice,
  decimal,
  type HostedPayment,
  minorUnits,
  newId,
  PaymentStandIn,
} from './payment-stand-in.js';
import { payPalProblems } from './provider-schemas.js';
import { Refused, type Reply } from './stand-in.js';

const CLIENT = { id: 'standin-client', secret: 'standin-paypal-secret' };
const WEBHOOK_ID = 'STANDINWEBHOOK1';

const ORDERS = 'checkout_orders_v2';
const PAYMENTS = 'payments_payment_v2';

const AUTHORIZATION_STATUS: Partial<Record<HostedPayment['state'], string>> = {
  review: 'PENDING',
  held: 'CREATED',
  captured: 'CAPTURED',
  released: 'VOIDED',
  lapsed: 'EXPIRED',
};

const NOT_HELD: Partial<Record<HostedPayment['state'], string>> = {
  captured: 'AUTHORIZATION_ALREADY_CAPTURED',
  released: 'AUTHORIZATION_VOIDED',
  lapsed: 'AUTHORIZATION_EXPIRED',
};

interface Order extends HostedPayment {
  /** PayPal tries the card only when the shop asks for the hold. */
  card?: Choice;
  refunds: { status: string; amount: Money }[];
  reversed?: boolean;
}

interface Money {
  currency_code: string;
  value: string;
}

function refusal(status: number, issue: string) {
  const details = [{ issue, description: 'The requested action could not be performed.' }];
  return new Refused({ status, body: { name: 'UNPROCESSABLE_ENTITY', details } });
}

function amountOf({ currency_code: currency, value }: Money) {
  if (['HUF', 'JPY', 'TWD'].includes(currency) && value.includes('.'))
    throw refusal(422, 'DECIMALS_NOT_SUPPORTED');
  return minorUnits(value, currency);
}

function moneyOf(amount: number, currency: string): Money {
  return { currency_code: currency, value: decimal(amount, currency) };
}

function signatureOf(transmissionId: string, body: string) {
  return createHash('sha256').update(`${transmissionId}|${WEBHOOK_ID}|${body}`).digest('hex');
}

export class PayPalStandIn extends PaymentStandIn<Order> {
  private readonly tokens = new Set<string>();
  /** Reading disputes is a feature that the owner turns on for the app. */
  disputesAllowed = true;
  /** Its documents do not say whether the money of a lost dispute is listed among the order's refunds. */
  listsLossAsRefund = false;

  get environment() {
    return {
      PAYPAL_CLIENT_ID: CLIENT.id,
      PAYPAL_CLIENT_SECRET: CLIENT.secret,
      PAYPAL_WEBHOOK_ID: WEBHOOK_ID,
      PAYPAL_MODE: 'sandbox',
      PAYPAL_API_URL: this.url,
    };
  }

  constructor() {
    super();
    this.app.post(
      '/v1/oauth2/token',
      this.api((request) => this.grant(request.get('authorization'), request.body)),
    );
    this.route('post', '/v2/checkout/orders', (text) =>
      this.create(this.checked(ORDERS, 'order_request', text)),
    );
    this.route('get', '/v2/checkout/orders/:id', (_, id) => this.order(this.find(id)));
    this.route('post', '/v2/checkout/orders/:id/authorize', (text, id) => {
      this.checked(ORDERS, 'order_authorize_request', text);
      return this.authorize(this.find(id));
    });
    this.route('post', '/v2/payments/authorizations/:id/capture', (text, id) => {
      this.checked(PAYMENTS, 'capture_request', text);
      return this.capture(this.held(id));
    });
    this.route('post', '/v2/payments/authorizations/:id/void', (_, id) => this.release(this.held(id)));
    this.route('post', '/v2/payments/captures/:id/refund', (text, id) =>
      this.refund(this.find(id), this.checked(PAYMENTS, 'refund_request', text)),
    );
    this.route('get', '/v1/customer/disputes', (_, __, { disputed_transaction_id: capture }) => {
      if (!this.disputesAllowed) throw refusal(403, 'NOT_AUTHORIZED');
      const order = capture ? this.find(String(capture)) : undefined;
      return { items: order?.dispute ? [{ dispute_id: this.disputeOf(order).dispute_id }] : [] };
    });
    this.route('get', '/v1/customer/disputes/:id', (_, id) => this.disputeOf(this.find(id)));
    this.route('post', '/v1/notifications/verify-webhook-signature', (text) => this.verify(text));
    this.route('get', '/v1/notifications/webhooks/:id', (_, id) => {
      if (id !== WEBHOOK_ID) throw refusal(404, 'INVALID_RESOURCE_ID');
      return { id };
    });
  }

  revokeTokens() {
    this.tokens.clear();
  }

  /** PayPal drops an order that nobody pays within a few hours. */
  forget(reference: string) {
    this.payments.delete(this.payment(reference).id);
  }

  expirePage(reference: string) {
    this.forget(reference);
  }

  private grant(authorization: string | undefined, form: string): Reply {
    if (
      authorization !== `Basic ${btoa(`${CLIENT.id}:${CLIENT.secret}`)}` ||
      form !== 'grant_type=client_credentials'
    ) {
      return { status: 401, body: { error: 'invalid_client' } };
    }
    const token = newId();
    this.tokens.add(`Bearer ${token}`);
    return { status: 200, body: { access_token: token, token_type: 'Bearer', expires_in: 32_400 } };
  }

  private route(
    method: 'get' | 'post',
    path: string,
    handle: (text: string, id: string, query: Record<string, unknown>) => object,
  ) {
    this.app[method](
      path,
      this.api((request) => {
        if (!this.tokens.has(request.get('authorization') ?? ''))
          return { status: 401, body: { error: 'invalid_token' } };
        const key = request.get('paypal-request-id');
        const body =
          (key && this.idempotentReplies.get(key)) || handle(request.body, request.params.id, request.query);
        if (key) this.idempotentReplies.set(key, body);
        return { status: 200, body };
      }),
    );
  }

  private checked(api: string, schema: string, text: string) {
    const request = JSON.parse(text);
    const problems = payPalProblems(api, schema, request);
    this.violations.push(...problems);
    if (problems.length > 0) throw refusal(400, 'INVALID_PARAMETER_SYNTAX');
    return request;
  }

  /** An order's authorization, capture and dispute have its id after a letter. */
  private find(id: string) {
    const order = this.payments.get(`O${id.slice(1)}`);
    if (!order) throw refusal(404, 'INVALID_RESOURCE_ID');
    return order;
  }

  private held(id: string) {
    const order = this.find(id);
    if (order.state !== 'held') throw refusal(422, NOT_HELD[order.state] ?? 'AUTHORIZATION_DENIED');
    return order;
  }

  private create({ intent, purchase_units: [unit], payment_source }: ReturnType<typeof JSON.parse>) {
    if (intent !== 'AUTHORIZE') this.violations.push('The order would take the money at once');
    const { return_url, cancel_url } = payment_source.paypal.experience_context;
    const id = newId('O');
    this.payments.set(id, {
      id,
      reference: unit.custom_id,
      amount: amountOf(unit.amount),
      currency: unit.amount.currency_code,
      returnUrl: `${return_url}?token=${id}&PayerID=STANDINPAYER`,
      cancelUrl: `${cancel_url}?token=${id}`,
      state: 'open',
      createdAt: new Date(),
      refunds: [],
    });
    return {
      id,
      status: 'PAYER_ACTION_REQUIRED',
      links: [{ rel: 'payer-action', href: `${this.url}/pay/${id}` }],
    };
  }

  private record(order: Order, letter: string, status: string | undefined) {
    return {
      id: `${letter}${order.id.slice(1)}`,
      status,
      amount: moneyOf(order.amount, order.currency),
      custom_id: order.reference,
      create_time: order.createdAt.toISOString(),
    };
  }

  private captureOf(order: Order) {
    if (order.dispute?.status === 'open')
      return { ...this.record(order, 'C', 'PENDING'), status_details: { reason: 'CHARGEBACK' } };
    const left = this.refundable(order);
    if (left === 0 || order.reversed) return this.record(order, 'C', 'REFUNDED');
    return this.record(order, 'C', left < order.amount ? 'PARTIALLY_REFUNDED' : 'COMPLETED');
  }

  private order(order: Order) {
    const authorization = AUTHORIZATION_STATUS[order.state];
    const captured = order.state === 'captured';
    const payments = authorization && {
      authorizations: [this.record(order, 'A', authorization)],
      captures: captured ? [this.captureOf(order)] : undefined,
      refunds: order.refunds[0] && order.refunds,
    };
    const waiting = order.state === 'approved' ? 'APPROVED' : 'PAYER_ACTION_REQUIRED';
    return {
      id: order.id,
      status: authorization ? 'COMPLETED' : waiting,
      purchase_units: [{ custom_id: order.reference, payments }],
    };
  }

  private emit<Resource extends object>(order: Order, type: string, resource: Resource) {
    const transmission = randomUUID();
    this.announce(order, { id: newId('WH-'), event_type: type, resource }, (body) => ({
      'paypal-auth-algo': 'SHA256withRSA',
      'paypal-cert-url': `${this.url}/certificate`,
      // PayPal's schema refuses an id or a signature that begins with a digit.
      'paypal-transmission-id': `t${transmission}`,
      'paypal-transmission-sig': `s${signatureOf(`t${transmission}`, body)}`,
      'paypal-transmission-time': new Date().toISOString(),
    }));
    return resource;
  }

  private verify(text: string) {
    const request = this.checked('notifications_webhooks_v1', 'verify_webhook_signature', text);
    const event = /"webhook_event":(.*)}$/s.exec(text)?.[1] ?? '';
    const signed = request.transmission_sig === `s${signatureOf(request.transmission_id, event)}`;
    return { verification_status: signed && request.webhook_id === WEBHOOK_ID ? 'SUCCESS' : 'FAILURE' };
  }

  protected override isOpen(order: Order) {
    return super.isOpen(order) || (order.state === 'approved' && order.card === 'decline');
  }

  protected charge(order: Order, choice: Choice) {
    order.card = choice;
    order.state = 'approved';
    this.emit(order, 'CHECKOUT.ORDER.APPROVED', this.order(order));
  }

  private authorize(order: Order) {
    if (AUTHORIZATION_STATUS[order.state]) throw refusal(422, 'ORDER_ALREADY_AUTHORIZED');
    if (order.state !== 'approved') throw refusal(422, 'ORDER_NOT_APPROVED');
    if (order.card === 'decline') throw refusal(422, 'INSTRUMENT_DECLINED');
    if (order.card === 'review') order.state = 'review';
    else this.move(order, 'hold', 'held');
    this.emit(
      order,
      'PAYMENT.AUTHORIZATION.CREATED',
      this.record(order, 'A', AUTHORIZATION_STATUS[order.state]),
    );
    return this.order(order);
  }

  private capture(order: Order) {
    if (this.declines()) throw refusal(422, 'TRANSACTION_REFUSED');
    this.move(order, 'capture', 'captured');
    return this.emit(order, 'PAYMENT.CAPTURE.COMPLETED', this.record(order, 'C', 'COMPLETED'));
  }

  private release(order: Order) {
    this.move(order, 'release', 'released');
    return this.emit(order, 'PAYMENT.AUTHORIZATION.VOIDED', this.record(order, 'A', 'VOIDED'));
  }

  private refund(order: Order, request: { amount: Money; custom_id?: string }) {
    const amount = amountOf(request.amount);
    if (request.amount.currency_code !== order.currency)
      throw refusal(422, 'REFUND_CAPTURE_CURRENCY_MISMATCH');
    if (order.state !== 'captured' || !(amount <= this.refundable(order)))
      throw refusal(422, 'REFUND_AMOUNT_EXCEEDED');
    if (this.declines()) throw refusal(422, 'REFUND_FAILED_INSUFFICIENT_FUNDS');
    if (order.dispute?.status === 'open') throw refusal(422, 'REFUND_NOT_PERMITTED_DUE_TO_CHARGEBACK');
    return this.addRefund(order, request, 'PAYMENT.CAPTURE.REFUNDED');
  }

  private refundOf(order: Order, request: { amount: Money }) {
    const links = [{ rel: 'up', href: `${this.url}/v2/payments/captures/C${order.id.slice(1)}` }];
    return { id: newId('R'), status: 'COMPLETED', create_time: new Date().toISOString(), links, ...request };
  }

  private addRefund(order: Order, request: { amount: Money }, event: string) {
    this.move(order, 'refund', 'captured', amountOf(request.amount));
    const refund = this.refundOf(order, request);
    order.refunds.push(refund);
    return this.emit(order, event, refund);
  }

  refundInDashboard(reference: string, amount: number) {
    const order = this.payment(reference);
    this.refund(order, { amount: moneyOf(amount, order.currency) });
  }

  failLastRefund(reference: string) {
    const order = this.payment(reference);
    const refund = Object.assign(order.refunds[order.refunds.length - 1], { status: 'FAILED' });
    this.move(order, 'failed-refund', 'captured', amountOf(refund.amount));
  }

  /** The payer's bank takes the money back, with no dispute and no refund to show for it. */
  reverse(reference: string) {
    const order = Object.assign(this.payment(reference), { reversed: true });
    this.emit(
      order,
      'PAYMENT.CAPTURE.REVERSED',
      this.refundOf(order, { amount: moneyOf(order.amount, order.currency) }),
    );
  }

  private disputeOf({ id, dispute, currency }: Order) {
    if (!dispute) throw refusal(404, 'INVALID_RESOURCE_ID');
    const outcome_code = dispute.status === 'won' ? 'RESOLVED_SELLER_FAVOUR' : 'RESOLVED_BUYER_FAVOUR';
    return {
      dispute_id: `D${id.slice(1)}`,
      create_time: dispute.openedAt.toISOString(),
      disputed_transactions: [{ seller_transaction_id: `C${id.slice(1)}` }],
      reason: 'UNAUTHORISED',
      dispute_amount: moneyOf(dispute.amount, currency),
      ...(dispute.status === 'open'
        ? { status: 'WAITING_FOR_SELLER_RESPONSE' }
        : { status: 'RESOLVED', dispute_outcome: { outcome_code } }),
    };
  }

  protected noteDispute(order: Order) {
    const dispute = this.disputeOf(order);
    if (order.dispute?.status === 'lost' && this.listsLossAsRefund)
      this.addRefund(order, { amount: dispute.dispute_amount }, 'PAYMENT.CAPTURE.REVERSED');
    this.emit(order, `CUSTOMER.DISPUTE.${dispute.status === 'RESOLVED' ? 'RESOLVED' : 'CREATED'}`, dispute);
  }
}
