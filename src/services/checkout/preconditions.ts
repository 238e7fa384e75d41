import { sum } from '../../domain/checkout.js';
import { MAX_AMOUNT } from '../../platform/money.js';
import { type Message, message } from '../../platform/translation.js';
import type { Quote } from './quote.js';

export type CheckoutStep = 'address' | 'delivery' | 'review';

/** Where the shopper must go first, and why. A step not yet reached needs no reason. */
export interface Hindrance {
  step: 'cart' | CheckoutStep;
  reason?: Message;
}

type Precondition = (quote: Quote) => Hindrance | undefined;

const hasLines: Precondition = ({ lines }) => (lines.length > 0 ? undefined : { step: 'cart' });

const isInStock: Precondition = ({ lines }) => {
  for (const { offer } of lines) {
    const wanted = sum(lines.filter((l) => l.offer.variantId === offer.variantId).map((l) => l.quantity));
    if (offer.stock === null || wanted <= offer.stock) continue;
    const name = offer.options.length > 0 ? `${offer.name} (${offer.options.join(', ')})` : offer.name;
    const reason =
      offer.stock === 0
        ? message('Sorry, {name} has just sold out.', { name })
        : message('Sorry, we have only {count} of {name} left.', { name, count: offer.stock });
    return { step: 'cart', reason };
  }
  return undefined;
};

const isNotTooLarge: Precondition = ({ totals }) =>
  totals.total <= MAX_AMOUNT && totals.goods <= MAX_AMOUNT
    ? undefined
    : { step: 'cart', reason: message('This order is too large. Please divide it into smaller ones.') };

const giftCanBeSent: Precondition = ({ gift, delivery }) =>
  gift && !delivery
    ? {
        step: 'cart',
        reason: message('Sorry, we cannot deliver this gift. Please remove it from your cart.'),
      }
    : undefined;

const hasDetails: Precondition = ({ draft, gift }) =>
  draft.email && (gift ? draft.buyerName : draft.address) ? undefined : { step: 'address' };

const canBeDelivered: Precondition = ({ region, deliveries }) => {
  if (deliveries.length > 0) return undefined;
  const reason = region?.methods.length
    ? message('Sorry, none of our delivery methods can take an order of this weight to that address.')
    : message('Sorry, we do not deliver to that address.');
  return { step: 'address', reason };
};

const hasDelivery: Precondition = ({ delivery }) => (delivery ? undefined : { step: 'delivery' });

const BEFORE_ADDRESS = [hasLines, isInStock, isNotTooLarge, giftCanBeSent];
const BEFORE_DELIVERY = [...BEFORE_ADDRESS, hasDetails, canBeDelivered];

const PRECONDITIONS: Readonly<Record<CheckoutStep, readonly Precondition[]>> = {
  address: BEFORE_ADDRESS,
  delivery: BEFORE_DELIVERY,
  review: [...BEFORE_DELIVERY, hasDelivery],
};

export function hindranceTo(step: CheckoutStep, quote: Quote): Hindrance | undefined {
  return PRECONDITIONS[step].map((check) => check(quote)).find(Boolean);
}
