export type Reader = 'customer' | 'supplier' | 'owner';

/** Who reads each template in `views/mail/orders/`, and what the order's history calls it. */
export const ORDER_MAILS = {
  transfer: { reader: 'customer', about: 'how to pay by transfer' },
  received: { reader: 'customer', about: 'order received' },
  shipped: { reader: 'customer', about: 'order shipped' },
  cancelled: { reader: 'customer', about: 'order cancelled' },
  expired: { reader: 'customer', about: 'order expired' },
  refunded: { reader: 'customer', about: 'refund made' },
  'payment-returned': { reader: 'customer', about: 'payment not taken' },
  'check-stock': { reader: 'supplier', about: 'please check the stock' },
  ship: { reader: 'supplier', about: 'please ship' },
  'do-not-ship': { reader: 'supplier', about: 'do not ship' },
  problem: { reader: 'owner', about: 'order needs attention' },
} as const satisfies Record<string, { reader: Reader; about: string }>;

export type OrderMail = keyof typeof ORDER_MAILS;
