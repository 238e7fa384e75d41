import { randomBytes } from 'node:crypto';
import type { Response } from 'express';
import { usualDigits } from '../../src/domain/settings/currencies.js';
import { fromDecimal, toDecimal } from '../../src/platform/money.js';
import { StandIn } from './stand-in.js';

/** A payment page and the money behind it. Amounts are in the currency's minor units. */
export interface HostedPayment {
  id: string;
  reference: string;
  amount: number;
  currency: string;
  returnUrl: string;
  cancelUrl: string;
  /** `approved`: the shopper agreed, but the shop has yet to ask for the hold. */
  state:
    | 'open'
    | 'declined'
    | 'approved'
    | 'review'
    | 'held'
    | 'captured'
    | 'released'
    | 'lapsed'
    | 'expired';
  createdAt: Date;
  dispute?: { status: DisputeStatus; amount: number; openedAt: Date };
}

export type DisputeStatus = 'open' | 'won' | 'lost';

export interface LedgerEntry {
  reference: string;
  kind: 'hold' | 'release' | 'capture' | 'refund' | 'failed-refund';
  amount: number;
  currency: string;
}

export interface Webhook {
  reference: string;
  body: Buffer;
  headers: Record<string, string>;
}

/** `review`: the card is good, but the provider stops the payment for a fraud check. */
export type Choice = 'pay' | 'decline' | 'review';

export function newId(prefix = '') {
  return `${prefix}${randomBytes(8).toString('hex').toUpperCase()}`;
}

export function decimal(amount: number, currency: string) {
  return toDecimal(amount, usualDigits(currency));
}

export function minorUnits(text: string, currency: string) {
  return fromDecimal(text, usualDigits(currency)) ?? Number.NaN;
}

/** A payment provider: a hosted page, a ledger of the money moved, and webhooks. */
export abstract class PaymentStandIn<Payment extends HostedPayment = HostedPayment> extends StandIn {
  protected readonly payments = new Map<string, Payment>();
  protected readonly idempotentReplies = new Map<string, unknown>();
  private declining = false;
  readonly ledger: LedgerEntry[] = [];
  /** Every event so far, to be delivered late, again or out of order. */
  readonly webhooks: Webhook[] = [];
  /** When set, each event is also posted here as it happens. */
  webhookUrl?: string;

  constructor() {
    super();
    this.app.get('/pay/:id', (request, response) => {
      const payment = this.payments.get(request.params.id);
      if (payment) response.send(this.page(payment));
      else response.sendStatus(404);
    });
    this.app.post('/pay/:id', (request, response) => {
      const payment = this.payments.get(request.params.id);
      const choice = new URLSearchParams(request.body).get('choice') as Choice;
      if (!payment || !this.submit(payment, choice)) response.status(410).send('This page has closed.');
      else if (payment.state === 'declined') response.send(this.page(payment));
      else this.sendBack(response, payment);
    });
  }

  /** What the provider does when the shopper submits its page. */
  protected abstract charge(payment: Payment, choice: Choice): void;

  /** The owner refunds in the provider's own dashboard. */
  abstract refundInDashboard(reference: string, amount: number): void;

  /** The latest refund, which was reported done, comes back. */
  abstract failLastRefund(reference: string): void;

  /** What the provider does when the payment's `dispute` has changed. */
  protected abstract noteDispute(payment: Payment): void;

  protected sendBack(response: Response, payment: Payment) {
    response.redirect(303, payment.returnUrl);
  }

  protected isOpen(payment: Payment) {
    return payment.state === 'open' || payment.state === 'declined';
  }

  private submit(payment: Payment, choice: Choice) {
    const open = this.isOpen(payment);
    if (open) this.charge(payment, choice);
    return open;
  }

  protected page({ id, amount, currency, cancelUrl, state }: Payment) {
    return `<!doctype html><html lang="en"><title>Stand-in payment page</title>
      <h1>Pay ${decimal(amount, currency)} ${currency}</h1>
      ${state === 'declined' ? '<p role="alert">The card was declined.</p>' : ''}
      <form method="post" action="/pay/${id}">
        <button name="choice" value="pay">Pay</button>
        <button name="choice" value="decline">Use a card that is declined</button>
      </form>
      <a href="${encodeURI(cancelUrl)}">Cancel</a></html>`;
  }

  /** The newest page that was opened under an attempt's reference. */
  payment(reference: string) {
    const payment = [...this.payments.values()].findLast((candidate) => candidate.reference === reference);
    if (!payment) throw new Error(`No payment was started for ${reference}`);
    return payment;
  }

  /** Submits the page without a browser. False when the page has closed. */
  pay(reference: string, choice: Choice = 'pay') {
    return this.submit(this.payment(reference), choice);
  }

  /** The card's issuer lets the hold run out. */
  lapse(reference: string) {
    this.move(this.payment(reference), 'release', 'lapsed');
  }

  /** Nobody pays, and the page's time runs out. */
  abstract expirePage(reference: string): void;

  /** The payer disputes the payment, or that dispute ends. */
  dispute(reference: string, status: DisputeStatus, amount?: number) {
    const payment = this.payment(reference);
    const { openedAt = new Date(), amount: earlier = payment.amount } = payment.dispute ?? {};
    payment.dispute = { status, amount: amount ?? earlier, openedAt };
    this.noteDispute(payment);
  }

  /** The nightly settlement, for a provider where it matters. */
  settle() {}

  /** As happens hours or days after a request. */
  forgetIdempotencyKeys() {
    this.idempotentReplies.clear();
  }

  /** Declines the next capture or refund. */
  declineNext() {
    this.declining = true;
  }

  protected declines() {
    const declining = this.declining;
    this.declining = false;
    return declining;
  }

  protected move(
    payment: Payment,
    kind: LedgerEntry['kind'],
    state: Payment['state'],
    amount = payment.amount,
  ) {
    payment.state = state;
    this.ledger.push({ reference: payment.reference, kind, amount, currency: payment.currency });
  }

  /** The ledger of one attempt, such as `['hold 2550', 'capture 2550']`. */
  moved(reference: string) {
    return this.ledger
      .filter((entry) => entry.reference === reference)
      .map(({ kind, amount }) => `${kind} ${amount}`);
  }

  protected refundable({ reference, amount }: Payment) {
    const signs: Partial<Record<LedgerEntry['kind'], number>> = { refund: -1, 'failed-refund': 1 };
    return this.ledger
      .filter((entry) => entry.reference === reference)
      .reduce((left, entry) => left + (signs[entry.kind] ?? 0) * entry.amount, amount);
  }

  /** Events are printed with indentation, so that a check on reprinted JSON fails. */
  protected announce({ reference }: Payment, event: object, sign: (body: string) => Record<string, string>) {
    const body = JSON.stringify(event, null, 2);
    const headers = { 'content-type': 'application/json', ...sign(body) };
    const webhook = { reference, body: Buffer.from(body), headers };
    this.webhooks.push(webhook);
    if (this.webhookUrl) void this.deliver(webhook);
  }

  /** Posts an event to `webhookUrl`. Gives the shop's HTTP status, or 0 when the shop is down. */
  async deliver({ body, headers }: Webhook) {
    if (!this.webhookUrl) throw new Error('Set webhookUrl first');
    try {
      const response = await fetch(this.webhookUrl, { method: 'POST', headers, body });
      await response.arrayBuffer();
      return response.status;
    } catch {
      return 0;
    }
  }
}
