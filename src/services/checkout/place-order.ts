import type { Db } from '../../db/database.js';
import { sum } from '../../domain/checkout.js';
import { THE_BUYER } from '../../domain/events.js';
import type { Order } from '../../domain/orders/order.js';
import { orderSettings } from '../../domain/orders/settings.js';
import { isPaidByHand } from '../../domain/payments/attempt.js';
import type { Gateway } from '../../integrations/gateways/gateway.js';
import { fromNow, MINUTE } from '../../platform/clock.js';
import type { Success } from '../../platform/result.js';
import { success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import { lockCart } from '../../repositories/cart.js';
import { recordEvent } from '../../repositories/events/events.js';
import { lockVariants } from '../../repositories/inventory/reservations.js';
import {
  findOrderByCheckoutKey,
  insertOrder,
  lockCheckoutKey,
  type NewOrder,
  type NewOrderLine,
  NO_ORIGIN,
  type Origin,
} from '../../repositories/orders/orders.js';
import { findOwnWishes } from '../../repositories/orders/wishes.js';
import { lockDiscount } from '../../repositories/promotions/discounts.js';
import { lockWishes } from '../../repositories/wishlist/gifts.js';
import { reserveForOrder } from '../orders/reservations.js';
import type { OrderServices } from '../orders/services.js';
import { gatewaysFor } from '../payments/methods.js';
import { loadBasket, type Source } from './basket.js';
import { type CheckoutFailure, failureAt, unmetPrecondition } from './preconditions.js';
import { type Draft, fingerprint, type Quote, quoteFor } from './quote.js';
import { checkPayLaterCaps, checkUnpaidCount } from './unpaid-limits.js';

/** What the review form sends. */
export interface Consent {
  /** Random, and the same however often that one form is sent. */
  key: string;
  /** The `fingerprint` of the quote that the shopper saw. */
  reviewed: string;
  gateway: string;
  note: string;
}

const CHANGED = message(
  'Your order has changed since you reviewed it, and nothing was charged. Please check its items, addresses and total.',
);

export function gatewaysForQuote(services: OrderServices, { currency, totals, gift }: Quote): Gateway[] {
  return gatewaysFor(services, { currency, total: totals.total, gift: gift !== undefined });
}

function objection(services: OrderServices, quote: Quote, consent: Consent): CheckoutFailure | undefined {
  const unmet = unmetPrecondition('review', quote);
  if (unmet) return unmet;
  if (fingerprint(quote) !== consent.reviewed) return failureAt('review', 'quote-changed', CHANGED);
  if (gatewaysForQuote(services, quote).some(({ id }) => id === consent.gateway)) return undefined;
  return failureAt('review', 'no-gateway', message('Choose a way to pay.'));
}

async function linesOf(tx: Db, { shopper }: Source, { lines, totals }: Quote): Promise<NewOrderLine[]> {
  const ownWishes = shopper
    ? await findOwnWishes(
        tx,
        shopper,
        lines.map((l) => l.offer.variantId),
      )
    : [];
  return lines.map(({ id, offer, quantity, wishId, gift, chosenGift }, i) => {
    const { productId, variantId, name, options, sku, price: unitPrice } = offer;
    const { discount = 0, tax = 0 } = totals.lines[i] ?? {};
    // Only a variant's first line of the shopper's own meets a wish: the one it was added from, else any.
    const isFirst = lines.findIndex((l) => !l.gift && l.offer.variantId === variantId) === i;
    const wishes = isFirst ? ownWishes.filter((wish) => wish.variantId === variantId) : [];
    const own = wishes.find((wish) => wish.id === wishId) ?? wishes[0];
    return {
      ...{ productId, variantId, name, options, sku, unitPrice, quantity, discount, tax },
      tracked: offer.stock !== null,
      wishListId: (gift ?? own)?.listId ?? null,
      ownWish: own !== undefined,
      wishId: chosenGift?.wishId ?? null,
      chosenGift,
      cartLineId: id,
    };
  });
}

/** What the order keeps of a quote that has met every precondition. */
function snapshotOf(
  quote: Quote,
): Omit<
  NewOrder,
  keyof Origin | 'checkoutKey' | 'note' | 'customerId' | 'cartId' | 'placedAt' | 'expiresAt' | 'dueAt'
> {
  const { draft, destination, region, delivery, gift, discount, currency, totals } = quote;
  if (!destination || !region || !delivery || !draft.email) throw new Error('A precondition is missing');
  return {
    email: draft.email,
    buyerName: gift ? (draft.buyerName ?? '') : destination.name,
    gift: gift !== undefined,
    address: destination,
    shippingMethod: delivery.name,
    discountId: discount?.id ?? null,
    discountCode: discount?.code ?? '',
    taxName: region.taxName,
    taxRate: region.taxRate,
    taxIncluded: totals.taxIncluded,
    currency,
    goods: totals.goods,
    discount: totals.discount,
    shipping: totals.shipping,
    tax: totals.tax,
    total: totals.total,
  };
}

/** Writes the order and takes its stock in one transaction. No gateway is involved yet. */
export function placeOrder(
  services: OrderServices,
  source: Source,
  draft: Draft,
  consent: Consent,
  origin = NO_ORIGIN,
): Promise<Success<Order> | CheckoutFailure> {
  const { db, settings } = services;
  return db.transaction(async (tx) => {
    await lockCheckoutKey(tx, consent.key);
    const earlier = await findOrderByCheckoutKey(tx, consent.key);
    if (earlier) return success(earlier);
    const allowed = await checkUnpaidCount(tx, origin);
    if (!allowed.ok) return { ...allowed, step: 'review' };

    const cartId = source.shopper && !source.buyNow ? await lockCart(tx, source.shopper) : null;
    const { lines } = await loadBasket(tx, source);
    await lockVariants(
      tx,
      lines.map(({ offer }) => offer.variantId),
    );
    if (draft.discountCode) await lockDiscount(tx, { code: draft.discountCode });
    const wishIds = lines.flatMap(({ chosenGift }) => chosenGift?.wishId ?? []);
    if (wishIds.length > 0) await lockWishes(tx, wishIds);

    // Priced only now, when the stock, the code's uses and the wishes cannot change any more.
    const quote = await quoteFor(settings, tx, source, draft);
    const unmet = objection(services, quote, consent);
    if (unmet) return unmet;

    const expiresAt = fromNow(tx.clock, settings.read(orderSettings).unpaidMinutes * MINUTE);
    const snapshot = {
      ...snapshotOf(quote),
      ...origin,
      checkoutKey: consent.key,
      note: consent.note,
      customerId: source.shopper?.customerId ?? null,
      cartId,
      placedAt: tx.clock.now(),
      expiresAt,
      dueAt: expiresAt,
    };
    if (isPaidByHand(consent)) {
      const units = sum(quote.lines.map(({ offer, quantity }) => (offer.stock === null ? 0 : quantity)));
      const withinCaps = await checkPayLaterCaps(settings, tx, { ...snapshot, units });
      if (!withinCaps.ok) return { ...withinCaps, step: 'review' };
    }
    const order = await insertOrder(tx, snapshot, await linesOf(tx, source, quote));
    await reserveForOrder(tx, order);
    await recordEvent(tx, 'order.placed', order.id, {}, THE_BUYER);
    return success(order);
  });
}
