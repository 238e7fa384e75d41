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

/** Every way in which an order's status can change, by the event that tells of it. */
export const TRANSITIONS = {
  'order.paid': { from: ['awaiting_payment', 'expired'], to: 'awaiting_stock' },
  'order.stock-confirmed': { from: ['awaiting_stock'], to: 'capturing' },
  'order.ready-to-ship': { from: ['capturing'], to: 'awaiting_shipment' },
  'order.shipped': { from: ['awaiting_shipment'], to: 'completed' },
  'order.expired': { from: ['awaiting_payment'], to: 'expired' },
  'order.cancelled': {
    from: ['awaiting_payment', 'awaiting_stock', 'capturing', 'awaiting_shipment'],
    to: 'cancelled',
  },
} as const satisfies Record<string, { from: OrderStatus[]; to: OrderStatus }>;

export type Step = keyof typeof TRANSITIONS;

export function canTake(step: Step, { status }: { status: OrderStatus }): boolean {
  return TRANSITIONS[step].from.some((allowed) => allowed === status);
}

export const PAID_AND_UNSHIPPED: readonly OrderStatus[] = [
  'awaiting_stock',
  'capturing',
  'awaiting_shipment',
];
