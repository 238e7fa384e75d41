import { variantName } from '../../domain/catalog/product.js';
import { sum } from '../../domain/checkout.js';
import { MAX_AMOUNT } from '../../platform/money.js';
import type { Failure } from '../../platform/result.js';
import { failure } from '../../platform/result.js';
import type { Message } from '../../platform/translation.js';
import { message } from '../../platform/translation.js';
import type { Quote } from './quote.js';

export type CheckoutStep = 'address' | 'delivery' | 'review';

export interface CheckoutFailure extends Failure {
  /** Where the shopper must go to put it right. */
  step: 'cart' | 'gift' | CheckoutStep;
  /** The shopper has merely not got this far yet, and needs no telling. */
  isUnreached?: boolean;
}

export function failureAt(step: CheckoutFailure['step'], code: string, reason: Message): CheckoutFailure {
  return { ...failure(code, reason), step };
}

function unreached(step: CheckoutFailure['step'], code: string, reason: string): CheckoutFailure {
  return { ...failure(code, reason), step, isUnreached: true };
}

type Precondition = (quote: Quote) => CheckoutFailure | undefined;

const hasLines: Precondition = ({ lines }) =>
  lines.length > 0 ? undefined : unreached('cart', 'cart-empty', 'The cart is empty.');

const giftsAreAsChosen: Precondition = ({ giftChange }) => giftChange && { ...giftChange, step: 'gift' };

const isInStock: Precondition = ({ lines }) => {
  for (const { offer } of lines) {
    const wanted = sum(lines.filter((l) => l.offer.variantId === offer.variantId).map((l) => l.quantity));
    if (offer.stock === null || wanted <= offer.stock) continue;
    const name = variantName(offer.name, offer.options);
    const reason =
      offer.stock === 0
        ? message('Sorry, {name} has just sold out.', { name })
        : message('Sorry, we have only {count} of {name} left.', { name, count: offer.stock });
    return failureAt('cart', 'short-of-stock', reason);
  }
  return undefined;
};

const isNotTooLarge: Precondition = ({ totals }) =>
  totals.total <= MAX_AMOUNT && totals.goods <= MAX_AMOUNT
    ? undefined
    : failureAt(
        'cart',
        'order-too-large',
        message('This order is too large. Please divide it into smaller ones.'),
      );

const giftCanBeSent: Precondition = ({ gift, delivery }) =>
  gift && !delivery
    ? failureAt(
        'cart',
        'gift-undeliverable',
        message('Sorry, we cannot deliver this gift. Please remove it from your cart.'),
      )
    : undefined;

const hasDetails: Precondition = ({ draft, gift }) =>
  draft.email && (gift ? draft.buyerName : draft.address)
    ? undefined
    : unreached('address', 'details-missing', 'The e-mail address or the delivery address is missing.');

const canBeDelivered: Precondition = ({ region, deliveries }) => {
  if (deliveries.length > 0) return undefined;
  const reason = region?.methods.length
    ? message('Sorry, none of our delivery methods can take an order of this weight to that address.')
    : message('Sorry, we do not deliver to that address.');
  return failureAt('address', 'undeliverable', reason);
};

const hasDelivery: Precondition = ({ delivery }) =>
  delivery ? undefined : unreached('delivery', 'delivery-missing', 'No delivery method is chosen.');

const BEFORE_ADDRESS = [hasLines, giftsAreAsChosen, isInStock, isNotTooLarge, giftCanBeSent];
const BEFORE_DELIVERY = [...BEFORE_ADDRESS, hasDetails, canBeDelivered];

const PRECONDITIONS: Readonly<Record<CheckoutStep, readonly Precondition[]>> = {
  address: BEFORE_ADDRESS,
  delivery: BEFORE_DELIVERY,
  review: [...BEFORE_DELIVERY, hasDelivery],
};

export function unmetPrecondition(step: CheckoutStep, quote: Quote): CheckoutFailure | undefined {
  return PRECONDITIONS[step].map((check) => check(quote)).find(Boolean);
}
