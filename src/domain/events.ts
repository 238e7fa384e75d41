import type { OrderMail } from './orders/mail.js';
import type { Problem } from './orders/order.js';
import type { Dispute } from './payments/dispute.js';

/** Who brought an event about. */
export interface Actor {
  kind: 'shop' | 'customer' | 'staff';
  /** As it was at the time, so that it outlasts an account. */
  name: string;
}

export const THE_SHOP: Actor = { kind: 'shop', name: 'Shop' };
export const THE_BUYER: Actor = { kind: 'customer', name: 'Customer' };

type Nothing = Record<string, never>;

interface Money {
  amount: number;
  currency: string;
}

/** `announced`: the buyer had been written to about the order, and so must hear that it has ended. */
interface Ending {
  announced: boolean;
}

/**
 * Every event's name, and the data that it carries. A name begins with the type of its subject.
 * Stored events are released data: add names and optional fields, and change none.
 */
export interface EventData {
  'order.placed': Nothing;
  'order.payment-started': { label: string };
  'order.payment-not-opened': { reason: string };
  'order.payment-pending': { reason: string; awaitsTransfer: boolean };
  'order.payment-declined': { reason: string };
  'order.payment-reported': Money & { label: string; state: 'authorized' | 'captured' | 'to-collect' };
  'order.payment-returned': Money;
  'order.authorization-voided': { label: string };
  'order.paid': { late: boolean; needsStockCheck: boolean };
  'order.stock-confirmed': { automatic: boolean };
  'order.ready-to-ship': { collect: boolean };
  'order.shipped': { trackingNumber: string };
  'order.expired': Ending;
  'order.cancelled': Ending & { wasPaid: boolean; reason: string };
  'order.refund-requested': Money & { reason: string };
  /** `elsewhere`: it was made outside the shop, and read back from the provider. */
  'order.refunded': Money & { label: string; byHand: boolean; elsewhere?: boolean };
  'order.refund-failed': Money & { label: string };
  /** One of the shop's own was not sent, because the money is disputed or has gone back another way. */
  'order.refund-withdrawn': Money;
  'order.dispute-reported': Money & Pick<Dispute, 'providerId' | 'status' | 'reason'>;
  'order.shipping-stopped': Nothing;
  'order.shipping-resumed': Nothing;
  'order.flagged': Problem;
  'order.problems-dismissed': { problems: Problem[] };
  'order.call-failed': { code: string; text: string };
  'order.halted': { code: string; text: string };
  'order.retried': Nothing;
  'order.commented': { text: string };
  /** `mailId` is the message's in the outbox, or null when its reader has no address. */
  'order.mailed': { mail: OrderMail; mailId: number | null };
  /** A line of history from version 1, which stored sentences. `mailId` is the message that it tells of. */
  'order.noted': {
    kind: 'step' | 'payment' | 'mail' | 'problem' | 'comment';
    detail: string;
    mailId?: number;
  };
  /** Written by a trigger, and only when somebody waits for the product. */
  'product.back-in-stock': Nothing;
  'staff.acted': { path: string; summary: string };
}

export type EventName = keyof EventData;

/** What happened, as a union that narrows by `name`. */
export type Happening<Name extends EventName = EventName> = {
  [Each in Name]: { name: Each; data: EventData[Each] };
}[Name];

export type ShopEvent<Name extends EventName = EventName> = Happening<Name> & {
  id: number;
  subjectId: number;
  actor: Actor;
  happenedAt: Date;
};

export type OrderEventName = Extract<EventName, `order.${string}`>;

/** Work that follows from events, in jobs. Each reader's mail is apart, so one's trouble holds up no other's. */
export const FOLLOWERS = [
  'customer-mail',
  'supplier-mail',
  'owner-mail',
  'sales-totals',
  'stock-alerts',
] as const;
export type Follower = (typeof FOLLOWERS)[number];

/** An event in a follower's backlog, and why the last try at it failed. */
export type UnfollowedEvent = ShopEvent & { follower: Follower; failure: string | null };
