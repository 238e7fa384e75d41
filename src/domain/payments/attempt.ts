/** Ids of the ways to pay that need no provider. */
export const BANK_TRANSFER = 'bank-transfer';
export const CASH_ON_DELIVERY = 'cash-on-delivery';
export const NOTHING_TO_PAY = 'nothing-to-pay';
export const TEST_GATEWAY = 'test';

export type AttemptStatus = 'open' | 'pending' | 'declined' | 'closed' | 'authorized' | 'captured' | 'voided';

/** The columns are explained in the migration. */
export interface PaymentAttempt {
  id: number;
  orderId: number;
  gateway: string;
  label: string;
  reference: string;
  amount: number;
  currency: string;
  /** The decimals of the currency, from `currencies`. */
  digits: number;
  status: AttemptStatus;
  unanswered: boolean;
  reason: string;
  references: Readonly<Record<string, string>>;
  startedAt: Date;
  accepted: boolean;
  unwantedAt: Date | null;
  holdExpiresAt: Date | null;
  holdFlagged: boolean;
  captureRequestedAt: Date | null;
  captured: number;
  refunded: number;
  disputed: number;
  chargedBack: number;
  unreadSince: Date | null;
  checkAt: Date | null;
}

export interface Refund {
  id: number;
  attemptId: number;
  key: string;
  /** Null for the shop's own. */
  providerId: string | null;
  amount: number;
  reason: string;
  status: 'requested' | 'done' | 'failed';
  requestedAt: Date;
  settledAt: Date | null;
  failedAt: Date | null;
}

/** Whether money may still arrive on the attempt's page. */
export function isPayable({ status }: PaymentAttempt): boolean {
  return status === 'open' || status === 'pending' || status === 'declined';
}

export function isPaidByHand({ gateway }: Pick<PaymentAttempt, 'gateway'>): boolean {
  return gateway === BANK_TRANSFER || gateway === CASH_ON_DELIVERY;
}

export function hasProvider({ gateway }: PaymentAttempt): boolean {
  return ![BANK_TRANSFER, CASH_ON_DELIVERY, NOTHING_TO_PAY, TEST_GATEWAY].includes(gateway);
}

/** Nothing is refunded during a dispute, since the payer may get the same money from their bank. */
export function refundable({ captured, refunded, disputed, chargedBack }: PaymentAttempt): number {
  return disputed > 0 ? 0 : Math.max(0, captured - refunded - chargedBack);
}

/** Whether the shop has yet to see this refund through. */
export function isToBeSent({ status, providerId }: Refund): boolean {
  return status === 'requested' && providerId === null;
}

/** What the gateway knows one of the shop's own refunds by. */
export function refundOperation({ id, requestedAt }: Refund): { key: string; requestedAt: Date } {
  return { key: `refund-${id}-${requestedAt.getTime()}`, requestedAt };
}

/** Whether any of the buyer's money has been authorized or taken. Cash on delivery is only a promise until it is shipped. */
export function hasMoney({ status, gateway }: PaymentAttempt): boolean {
  return status === 'captured' || (status === 'authorized' && gateway !== CASH_ON_DELIVERY);
}
