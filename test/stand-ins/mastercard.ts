import { z } from 'zod';
import {
  type Choice,
  decimal,
  type HostedPayment,
  minorUnits,
  newId,
  PaymentStandIn,
} from './payment-stand-in.js';
import { Refused } from './stand-in.js';

const MERCHANT = 'TESTSTANDIN';
const PASSWORD = 'standin-mastercard-password';
const WEBHOOK_SECRET = 'A1B2'.repeat(8);

// We have no schema from the gateway. These follow its documents, and refuse unknown fields as it does.
const money = {
  amount: z
    .string()
    .regex(/^\d+(\.\d+)?$/)
    .max(14),
  currency: z.string().regex(/^[A-Z]{3}$/),
};
const checkoutRequest = z.strictObject({
  apiOperation: z.literal('INITIATE_CHECKOUT'),
  interaction: z.strictObject({
    operation: z.literal('AUTHORIZE'),
    merchant: z.strictObject({ name: z.string().min(1).max(40) }),
    returnUrl: z.url(),
    cancelUrl: z.url(),
    timeout: z.int().min(600).max(1800),
    timeoutUrl: z.url(),
    displayControl: z.strictObject({ shipping: z.enum(['HIDE', 'READ_ONLY']) }),
  }),
  order: z.strictObject({
    ...money,
    id: z.string().max(40),
    description: z.string().min(1).max(127),
    notificationUrl: z.url().optional(),
  }),
  customer: z.strictObject({ email: z.email() }),
});
const transactionRequest = z.discriminatedUnion('apiOperation', [
  z.strictObject({ apiOperation: z.enum(['CAPTURE', 'REFUND']), transaction: z.strictObject(money) }),
  z.strictObject({
    apiOperation: z.literal('VOID'),
    transaction: z.strictObject({ targetTransactionId: z.string() }),
  }),
]);

const GATEWAY_CODES = { SUCCESS: 'APPROVED', FAILURE: 'DECLINED', PENDING: 'PENDING' };
const ORDER_STATUS: Partial<Record<HostedPayment['state'], string>> = {
  declined: 'FAILED',
  held: 'AUTHORIZED',
  captured: 'CAPTURED',
  released: 'CANCELLED',
  lapsed: 'CANCELLED',
};

const DISPUTE_STATUS = { open: 'DISPUTED', lost: 'CHARGEBACK_PROCESSED', won: undefined };

interface Order extends HostedPayment {
  transactions: { result: string; transaction: { id: string; type: string; amount: number } }[];
  review?: 'PENDING' | 'ACCEPTED' | 'REJECTED';
}

function refusal(status: number, explanation: string, cause = 'INVALID_REQUEST') {
  return new Refused({ status, body: { result: 'ERROR', error: { cause, explanation } } });
}

export class MastercardStandIn extends PaymentStandIn<Order> {
  firewalled = false;
  /** Its script then reports an error, and opens no page. */
  sessionsExpired = false;

  get environment() {
    return {
      MASTERCARD_API_URL: this.url,
      MASTERCARD_MERCHANT_ID: MERCHANT,
      MASTERCARD_API_PASSWORD: PASSWORD,
      MASTERCARD_WEBHOOK_SECRET: WEBHOOK_SECRET,
      MASTERCARD_CURRENCIES: 'USD,EUR,GBP,JPY,KWD',
    };
  }

  constructor() {
    super();
    this.route('post', '/session', (text) => ({
      result: 'SUCCESS',
      session: { id: text ? this.open(this.checked(checkoutRequest, text)) : newId('SESSION') },
    }));
    this.route('get', '/order/:order', (_, path) => this.order(this.find(path.order)));
    this.route('put', '/order/:order/transaction/:id', (text, path) =>
      this.transact(this.find(path.order), path.id, this.checked(transactionRequest, text)),
    );
    this.app.get('/static/checkout/checkout.min.js', (_, response) => {
      // Like the real one, it prefers a session that it stored earlier, and tells only the `data-error` function.
      response.type('js').send(`window.Checkout = {
        onError: window[document.currentScript.dataset.error] ?? console.log,
        configure({ session }) { this.id = sessionStorage.getItem('HostedCheckout_sessionId') ?? session.id; },
        showPaymentPage() {
          if (${this.sessionsExpired}) return this.onError({ cause: 'INVALID_REQUEST', explanation: 'Session expired.' });
          sessionStorage.setItem('HostedCheckout_sessionId', this.id);
          location.assign('${this.url}/pay/' + this.id);
        },
      };`);
    });
  }

  private route(
    method: 'get' | 'post' | 'put',
    path: string,
    handle: (text: string, path: Record<string, string>) => object,
  ) {
    this.app[method](
      `/api/rest/version/100/merchant/:merchant${path}`,
      this.api((request) => {
        if (this.firewalled) throw refusal(400, 'Rejected by a security rule.', 'REQUEST_REJECTED');
        const authorized =
          request.get('authorization') === `Basic ${btoa(`merchant.${MERCHANT}:${PASSWORD}`)}`;
        if (!authorized || request.params.merchant !== MERCHANT) throw refusal(401, 'Invalid credentials.');
        return { status: method === 'get' ? 200 : 201, body: handle(request.body, request.params) };
      }),
    );
  }

  private checked<Shape>(schema: z.ZodType<Shape>, text: string) {
    const parsed = schema.safeParse(JSON.parse(text));
    if (parsed.success) return parsed.data;
    this.violations.push(z.prettifyError(parsed.error));
    throw refusal(400, parsed.error.message);
  }

  private open({ order, interaction }: z.output<typeof checkoutRequest>) {
    const id = newId('SESSION');
    this.payments.set(id, {
      id,
      reference: order.id,
      amount: minorUnits(order.amount, order.currency),
      currency: order.currency,
      returnUrl: `${interaction.returnUrl}?resultIndicator=${newId()}`,
      cancelUrl: interaction.cancelUrl,
      state: 'open',
      createdAt: new Date(),
      transactions: [],
    });
    return id;
  }

  private find(id: string) {
    const order = [...this.payments.values()].find(
      ({ reference, state }) => reference === id && state !== 'open' && state !== 'expired',
    );
    if (!order) throw refusal(400, `Unable to find order ${id} for merchant ${MERCHANT}`);
    return order;
  }

  private order({ reference, state, amount, currency, createdAt, transactions, dispute, review }: Order) {
    const value = Number(decimal(amount, currency));
    return {
      id: reference,
      result: 'SUCCESS',
      status: (dispute && DISPUTE_STATUS[dispute.status]) ?? ORDER_STATUS[state],
      chargeback: {
        amount: dispute?.status === 'lost' ? Number(decimal(dispute.amount, currency)) : 0,
        currency,
      },
      risk: {
        response: review
          ? { gatewayCode: 'REVIEW_REQUIRED', review: { decision: review } }
          : { gatewayCode: 'ACCEPTED' },
      },
      amount: value,
      currency,
      creationTime: createdAt.toISOString(),
      totalAuthorizedAmount: state === 'held' || state === 'captured' ? value : 0,
      totalCapturedAmount: state === 'captured' ? value : 0,
      transaction: transactions,
    };
  }

  private record(
    order: Order,
    id: string,
    type: string,
    result: keyof typeof GATEWAY_CODES,
    { amount = order.amount, ...more }: { amount?: number; targetTransactionId?: string } = {},
  ) {
    const record = {
      result,
      response: { gatewayCode: GATEWAY_CODES[result] },
      order: { id: order.reference },
      transaction: { id, type, amount: Number(decimal(amount, order.currency)), ...more },
    };
    order.transactions.push(record);
    this.announce(order, record, () => ({
      'x-notification-secret': WEBHOOK_SECRET,
      'x-notification-id': newId(),
    }));
    return record;
  }

  protected charge(order: Order, choice: Choice) {
    if (choice === 'pay') this.move(order, 'hold', 'held');
    else order.state = choice === 'review' ? 'review' : 'declined';
    this.record(order, newId('trans-'), 'AUTHENTICATION', 'SUCCESS');
    const result = ({ pay: 'SUCCESS', decline: 'FAILURE', review: 'PENDING' } as const)[choice];
    this.record(order, String(order.transactions.length), 'AUTHORIZATION', result);
  }

  private transact(order: Order, id: string, request: z.output<typeof transactionRequest>) {
    const find = (wanted: string) => order.transactions.find(({ transaction }) => transaction.id === wanted);
    if (id.length > 40 || find(id)) throw refusal(400, 'The transaction id is too long or has been used');
    if (request.apiOperation === 'VOID') {
      const target = find(request.transaction.targetTransactionId);
      if (
        order.state !== 'held' ||
        target?.transaction.type !== 'AUTHORIZATION' ||
        target.result !== 'SUCCESS'
      ) {
        throw refusal(400, 'The target transaction cannot be voided');
      }
      this.move(order, 'release', 'released');
      return this.record(order, id, 'VOID_AUTHORIZATION', 'SUCCESS');
    }
    const capturing = request.apiOperation === 'CAPTURE';
    const amount = minorUnits(request.transaction.amount, request.transaction.currency);
    if (order.state !== (capturing ? 'held' : 'captured') || !(amount <= this.refundable(order))) {
      throw refusal(400, 'The amount is more than the order allows');
    }
    if (this.declines()) return this.record(order, id, request.apiOperation, 'FAILURE', { amount });
    this.move(order, capturing ? 'capture' : 'refund', 'captured', amount);
    return this.record(order, id, request.apiOperation, 'SUCCESS', { amount });
  }

  /** The card is authorized, and the risk assessment then asks for a review, or staff decide one. */
  review(reference: string, decision: Order['review']) {
    this.payment(reference).review = decision;
  }

  expirePage(reference: string) {
    this.payment(reference).state = 'expired';
  }

  refundInDashboard(reference: string, amount: number) {
    const order = this.payment(reference);
    const transaction = { amount: decimal(amount, order.currency), currency: order.currency };
    this.transact(order, newId(), { apiOperation: 'REFUND', transaction });
  }

  failLastRefund(reference: string) {
    const order = this.payment(reference);
    const [{ transaction: refund }] = order.transactions
      .filter(({ transaction }) => transaction.type === 'REFUND')
      .slice(-1);
    const amount = minorUnits(String(refund.amount), order.currency);
    this.move(order, 'failed-refund', 'captured', amount);
    this.record(order, newId(), 'VOID_REFUND', 'SUCCESS', { amount, targetTransactionId: refund.id });
  }

  protected noteDispute(order: Order) {
    this.record(order, newId(), 'CHARGEBACK', 'SUCCESS');
  }
}
