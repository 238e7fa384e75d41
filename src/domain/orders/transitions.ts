export const ORDER_STATUSES = [
  'awaiting_payment',
  'awaiting_stock',
  'capturing',
  'awaiting_shipment',
  'completed',
  'cancelled',
  'expired',
] as const;

export type OrderStatus = (typeof ORDER_STATUSES)[number];

export type Step = 'secure_payment' | 'confirm_stock' | 'capture' | 'ship' | 'expire' | 'cancel';

/** Each names a template in `views/mail/orders/`. The supplier gets `check-stock`, `ship` and `do-not-ship`. */
export type StepMail =
  'received' | 'check-stock' | 'ship' | 'shipped' | 'expired' | 'cancelled' | 'do-not-ship';

export interface Transition {
  from: readonly OrderStatus[];
  to: OrderStatus;
  /** For the audit trail. */
  says: string;
  mails: readonly StepMail[];
}

/** Every way in which an order's status can change. A step from any other status does nothing. */
export const TRANSITIONS: Readonly<Record<Step, Transition>> = {
  secure_payment: {
    from: ['awaiting_payment', 'expired'],
    to: 'awaiting_stock',
    says: 'Payment secured',
    mails: ['received', 'check-stock'],
  },
  confirm_stock: { from: ['awaiting_stock'], to: 'capturing', says: 'Stock confirmed', mails: [] },
  capture: { from: ['capturing'], to: 'awaiting_shipment', says: 'Ready to ship', mails: ['ship'] },
  ship: { from: ['awaiting_shipment'], to: 'completed', says: 'Shipped', mails: ['shipped'] },
  expire: { from: ['awaiting_payment'], to: 'expired', says: 'Not paid in time', mails: ['expired'] },
  cancel: {
    from: ['awaiting_payment', 'awaiting_stock', 'capturing', 'awaiting_shipment'],
    to: 'cancelled',
    says: 'Cancelled',
    mails: ['cancelled', 'do-not-ship'],
  },
};

export function canTake(step: Step, { status }: { status: OrderStatus }): boolean {
  return TRANSITIONS[step].from.includes(status);
}
