import type { Amounts } from '../checkout.js';
import type { Address } from '../customers/address.js';
import type { Picture } from '../pictures.js';
import { type OrderStatus, PAID_AND_UNSHIPPED } from './transitions.js';

/** The columns are explained in the migration. */
export interface Order extends Amounts {
  id: number;
  token: string;
  status: OrderStatus;
  sample: boolean;
  customerId: number | null;
  cartId: number | null;
  email: string;
  buyerName: string;
  gift: boolean;
  address: Address;
  note: string;
  shippingMethod: string;
  discountId: number | null;
  discountCode: string;
  taxName: string;
  taxRate: number;
  currency: string;
  trackingNumber: string;
  placedAt: Date;
  expiresAt: Date;
  paidAt: Date | null;
  shippedAt: Date | null;
  dueAt: Date | null;
  failures: number;
  haltReason: string | null;
  problems: Problem[];
  /** The same, one to a line. */
  attention: string | null;
}

/** Something that staff should read about an order, and mark as dealt with. A few stop it from being shipped meanwhile. */
export interface Problem {
  code:
    | 'authorization-expiring'
    | 'authorization-lapsed'
    | 'payment-unanswered'
    | 'payment-mismatched'
    | 'payment-unusable'
    | 'payment-unread'
    | 'payment-disputed'
    | 'payment-charged-back'
    | 'dispute-won'
    | 'capture-short'
    | 'refund-declined'
    | 'refund-failed'
    | 'refund-by-hand'
    | 'refunded-elsewhere'
    | 'supplier-report'
    /** Flagged by version 1, which stored only the text. */
    | 'earlier';
  text: string;
  /** The payment attempt that it is about, if any. */
  reference?: string;
}

/** The money has gone back or may go back, so the goods wait for the owner's word. */
export const STOPS_SHIPPING: readonly Problem['code'][] = [
  'payment-disputed',
  'payment-charged-back',
  'refunded-elsewhere',
];

export function isShippingStopped({ status, problems }: Pick<Order, 'status' | 'problems'>): boolean {
  return PAID_AND_UNSHIPPED.includes(status) && problems.some(({ code }) => STOPS_SHIPPING.includes(code));
}

export interface OrderLine {
  id: number;
  productId: number | null;
  variantId: number | null;
  name: string;
  options: string[];
  sku: string;
  unitPrice: number;
  quantity: number;
  discount: number;
  tax: number;
  tracked: boolean;
  /** These two are the product's as it is today, and null once it is gone. */
  slug: string | null;
  picture: Picture | null;
}

export function orderPath({ token }: Pick<Order, 'token'>): string {
  return `/orders/${token}`;
}

export interface BuyersOrder
  extends Amounts,
    Pick<Order, 'id' | 'status' | 'sample' | 'email' | 'buyerName' | 'gift' | 'note' | 'currency'>,
    Pick<Order, 'shippingMethod' | 'discountCode' | 'taxName' | 'taxRate' | 'trackingNumber'>,
    Pick<Order, 'placedAt' | 'expiresAt' | 'paidAt' | 'shippedAt'> {
  path: string;
  address: Address | null;
}

/** A method's or a tax's name tells the region, and a carrier's tracking page the town. */
export const GIFT_SECRETS = {
  address: null,
  shippingMethod: '',
  taxName: '',
  taxRate: 0,
  trackingNumber: '',
} as const;

/** All that a page, mail, receipt or download for the buyer may be made from. */
export function forBuyer(order: Order): BuyersOrder {
  const { id, status, sample, email, buyerName, gift, note, discountCode, currency } = order;
  const { goods, discount, shipping, tax, taxIncluded, total } = order;
  const { address, shippingMethod, taxName, taxRate, trackingNumber } = gift ? GIFT_SECRETS : order;
  const { placedAt, expiresAt, paidAt, shippedAt } = order;
  return {
    ...{ id, path: orderPath(order), status, sample, email, buyerName, gift, note, discountCode, currency },
    ...{ goods, discount, shipping, tax, taxIncluded, total },
    ...{ address, shippingMethod, taxName, taxRate, trackingNumber },
    ...{ placedAt, expiresAt, paidAt, shippedAt },
  };
}
