import type { Dispute } from '../../domain/payments/dispute.js';

/**
 * A way to pay, built for pages that the provider hosts.
 *
 * A gateway keeps no state: the caller stores each attempt and passes it back. Declines, outages and
 * time-outs are return values, and an exception is a fault in the program. Every call may be repeated.
 */
export interface Gateway {
  /** Stored with each attempt, and the last part of `/webhooks/<id>`. */
  readonly id: string;
  /** What the shopper picks at checkout. In English, for the translate function. */
  readonly label: string;
  /** `offline`: no provider is involved, and the money moves by hand. */
  readonly mode: 'sandbox' | 'live' | 'offline';
  readonly origins: Origins;

  accepts(money: Money): boolean;
  /** Opens a payment. No money moves until the shopper acts on the provider's page. */
  start(attempt: Attempt, checkout: Checkout): Promise<Started | Declined | Unknown>;
  /** Asks where the attempt stands. Unless `lookOnly`, it places an authorization that waits only for the shop. */
  confirm(attempt: Attempt, options?: { lookOnly: boolean }): Promise<Confirmation>;
  /** Takes the attempt's whole amount. */
  capture(attempt: Attempt, operation: Operation): Promise<Outcome>;
  /**
   * Releases the authorization, or closes an unpaid page where the provider can. Some cannot, so a payment may
   * still arrive after a void that found nothing held. Declined when the money was already taken.
   */
  void(attempt: Attempt, operation: Operation): Promise<Outcome>;
  /** Returns some or all of the captured amount. */
  refund(attempt: Attempt, amount: number, operation: Operation): Promise<Outcome>;
  /** Reads what has become of captured money, given the shop's own refunds that have not failed. Moves nothing. */
  readBack(attempt: Attempt, own: readonly OwnRefund[]): Promise<Statement | Unknown>;
  /** Verifies a delivery. What an event says is never believed: it only prompts a `confirm` or a `readBack`. */
  webhook(delivery: WebhookDelivery): Promise<WebhookReading>;
  /** Proves the keys with calls that move no money. It may open a page for `trial`, which nobody will pay. */
  testConnection(trial: Attempt, checkout: Checkout): Promise<Connected | Declined | Unknown>;
}

/** What the content security policy must allow on the page that hands the shopper over. */
export interface Origins {
  /** For `form-action`, which also governs a redirect that answers a form. */
  form: readonly string[];
  /** For `script-src`, `frame-src` and `connect-src`. Only a `script` launch needs any. */
  script: readonly string[];
}

/** The provider's ids for one attempt. Opaque, and safe to store as JSON and to show to staff. */
export type References = Readonly<Record<string, string>>;

export interface Money {
  /** In the currency's minor units. */
  amount: number;
  currency: string;
  /** The decimals that the shop counts the currency in, which may not be the provider's. */
  digits: number;
}

/** One try at paying for one order. After a decline, the shopper gets a new attempt. */
export interface Attempt extends Money {
  /** From `newAttemptReference`. The provider files the payment under it. */
  reference: string;
  startedAt: Date;
  /** All `references` that calls on this attempt have returned, merged, later over earlier. */
  references: References;
}

/** All that a provider learns of an order. It holds no address, since a gift's address is secret. */
export interface Checkout {
  shopName: string;
  /** Shown on the provider's page, such as "Order 1042". */
  description: string;
  email: string;
  /** The shopper comes back to either by GET or by a cross-site POST, perhaps without cookies. */
  returnUrl: string;
  cancelUrl: string;
  webhookUrl: string;
  /** When the order lets go of its stock. The page closes as near to this as the provider allows. */
  expiresAt: Date;
}

/** One intended movement of money. Store it before the first call, and repeat it unchanged. */
export interface Operation {
  /** Any text that is unique within the attempt, such as `capture` or `refund-17`. */
  key: string;
  /** Bounds the search for an earlier try, at providers that do not remember keys. */
  requestedAt: Date;
}

/** How the shopper reaches the provider's page. */
export type Launch =
  | { kind: 'redirect'; url: string }
  | { kind: 'form'; action: string; fields: Readonly<Record<string, string>> }
  /**
   * A page that loads each of `scripts`, and gives every script tag `data` as `data-*`.
   * One that begins with `/` is a file in the shop's own `public` folder, and is loaded before the others.
   */
  | { kind: 'script'; scripts: readonly string[]; data: Readonly<Record<string, string>> }
  /** There is no page to visit, as with a bank transfer: go straight to `confirm`. */
  | { kind: 'none' };

export interface Started {
  status: 'started';
  launch: Launch;
  references: References;
}

/** The provider said no, and no money moved. `reason` is for staff, and never holds a key. */
export interface Declined {
  status: 'declined';
  reason: string;
}

/** No usable answer came, so the call may or may not have taken effect. Repeat it unchanged, later. */
export interface Unknown {
  status: 'unknown';
  reason: string;
}

/** Not settled yet: a fraud review, a transfer on its way. Repeat the call unchanged, hours later if need be. */
export interface Pending {
  status: 'pending';
  reason: string;
  references: References;
}

export interface Done {
  status: 'done';
  references: References;
}

export type Outcome = Done | Pending | Declined | Unknown;

/** The provider's own record of a payment. The caller compares it with the attempt. */
export interface Payment {
  /** `authorized`: held, and waiting for `capture`. `captured`: taken, even if since refunded. */
  status: 'authorized' | 'captured';
  reference: string;
  amount: number;
  currency: string;
  /** Null when nothing is held, or the authorization has no end. */
  holdExpiresAt: Date | null;
  references: References;
}

/**
 * `unpaid`: the shopper has not paid, and still may. `closed`: the page expired, the authorization was released or
 * lapsed, or a full refund undid the capture before it settled. `declined` is not final, since most pages
 * let the shopper try another card.
 */
export type Confirmation =
  Payment | { status: 'unpaid' | 'closed' } | Pending | Declined | DeclinedAfterPage | Unknown;

/** The card was tried only after the shopper had left the page, so they must go back there to choose another. */
export interface DeclinedAfterPage extends Declined {
  sendBack: true;
  references: References;
}

export interface OwnRefund extends Operation {
  amount: number;
  /** False until the shop has recorded an answer, and so perhaps not yet sent. */
  settled: boolean;
}

export interface ReportedRefund {
  /** The provider's own, and the same on every reading. */
  id: string;
  /** The key of the shop's own refund that this is a try of. Null for one that was made elsewhere. */
  key: string | null;
  amount: number;
  status: 'done' | 'pending' | 'failed';
}

/** The provider's record of a captured payment. What it leaves out stays as the shop last read it. */
export interface Statement {
  status: 'read';
  refunds: ReportedRefund[];
  disputes: Dispute[];
  references: References;
}

export interface WebhookDelivery {
  /** The bytes as they arrived, which is what signatures cover. */
  body: Buffer;
  /** With names in lower case, as Node gives them. */
  headers: Readonly<Record<string, string | string[] | undefined>>;
}

/** Answer `verified` with 200, `rejected` with 400, and `unknown` with 503 so that it is sent again. */
export type WebhookReading =
  /**
   * An event about a refund or a dispute may lack the attempt's `reference`, and give one of its `references`.
   * When neither matches an attempt, the event is about something else.
   */
  | { status: 'verified'; eventId: string; reference: string | null; references?: References }
  | { status: 'rejected'; reason: string }
  | Unknown;

export interface Connected {
  status: 'connected';
}
