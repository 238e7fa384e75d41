import type { Request, Response } from 'express';
import { MAX_QUANTITY } from '../../domain/cart.js';
import { productPath } from '../../domain/catalog/paths.js';
import { GIFT_SECRETS, type Order, orderPath } from '../../domain/orders/order.js';
import { giftCode, parseGiftCode } from '../../domain/wishlist/gifts.js';
import { withQuery } from '../../platform/urls.js';
import { findOrderByToken } from '../../repositories/orders/orders.js';
import { findUnpaidOrders } from '../../repositories/orders/unpaid.js';
import type { Source } from '../../services/checkout/basket.js';
import {
  type CheckoutFailure,
  type CheckoutStep,
  unmetPrecondition,
} from '../../services/checkout/preconditions.js';
import { type Quote, quoteFor } from '../../services/checkout/quote.js';
import type { OrderServices } from '../../services/orders/services.js';
import { enabledGateways } from '../../services/payments/methods.js';
import { shopperOf } from '../../web/auth/shopper.js';
import { type Form, REJECTED } from '../../web/forms/form.js';
import { parseId, queryText } from '../../web/forms/request.js';
import { notFound } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { draftOf, originOf } from './draft.js';

/**
 * "Buy now" names its item in the address, as `?buy=<variant>x<quantity>` and perhaps `&gift=<code>`, so the cart's
 * checkout is apart.
 */
export function sourceOf(req: Request, res: Response): Source {
  const shopper = shopperOf(req, res);
  const buy = queryText(req, 'buy');
  if (!buy) return { shopper };
  const [variantId, quantity] = buy.split('x').map(parseId);
  if (!variantId || !quantity || quantity > MAX_QUANTITY) throw notFound();
  return { shopper, buyNow: { variantId, quantity, chosenGift: parseGiftCode(queryText(req, 'gift')) } };
}

/** Tells one "Buy now" from another. */
export function itemOf(req: Request): string {
  return queryText(req, 'buy') + queryText(req, 'gift');
}

export function checkoutPath(req: Request, page: string): string {
  return withQuery(`/checkout/${page}`, { buy: queryText(req, 'buy'), gift: queryText(req, 'gift') });
}

/** The cart, or for "Buy now" the product's page. */
export function wayOut({ buyNow }: Source, { lines: [line] }: Pick<Quote, 'lines'>): string {
  if (!buyNow || !line) return '/cart';
  const { offer, chosenGift } = line;
  return withQuery(productPath(offer), {
    variant: chosenGift || offer.options.length > 0 ? offer.variantId : undefined,
    gift: chosenGift && giftCode(chosenGift),
  });
}

/** Pressing Back on a gateway's page leads to a checkout whose items are already in an order. */
async function orderJustPlaced(
  { db }: OrderServices,
  req: Request,
  res: Response,
  source: Source,
  quote: Quote,
): Promise<Order | undefined> {
  if (!source.buyNow) {
    if (quote.lines.length > 0) return undefined;
    return (await findUnpaidOrders(db, source.shopper, originOf(res).shopperKey)).find(
      ({ cartId }) => cartId !== null,
    );
  }
  const { boughtNow } = req.session;
  const order = boughtNow?.buy === itemOf(req) ? await findOrderByToken(db, boughtNow.token) : undefined;
  return order?.status === 'awaiting_payment' ? order : undefined;
}

export async function sendBack(
  services: OrderServices,
  req: Request,
  res: Response,
  { step, message, isUnreached }: CheckoutFailure,
): Promise<void> {
  const source = sourceOf(req, res);
  const quote = await quoteFor(services.settings, services.db, source, {});
  const unpaid = await orderJustPlaced(services, req, res, source, quote);
  if (unpaid) return res.redirect(303, orderPath(unpaid));
  if (step === 'gift' && source.buyNow) return res.redirect(303, checkoutPath(req, step));
  if (!isUnreached) notify(res, 'error', services.settings.locale.t(message));
  res.redirect(303, step === 'cart' || step === 'gift' ? wayOut(source, quote) : checkoutPath(req, step));
}

/** The quote for a step, or undefined when the shopper has been sent to what must come first. */
export async function enter(
  services: OrderServices,
  req: Request,
  res: Response,
  step: CheckoutStep,
): Promise<Quote | undefined> {
  const quote = await quoteFor(
    services.settings,
    services.db,
    sourceOf(req, res),
    await draftOf(services.db, res),
  );
  const delivers = quote.regions.some(({ methods }) => methods.length > 0);
  if (quote.lines.length > 0 && !(delivers && enabledGateways(services).length > 0)) {
    res.render('checkout/closed');
    return undefined;
  }
  const unmet = unmetPrecondition(step, quote);
  if (!unmet) return quote;
  await sendBack(services, req, res, unmet);
  return undefined;
}

/** Templates get only what is picked here, so not even a theme's own can show where a gift is going. */
export function showStep(
  req: Request,
  res: Response,
  step: CheckoutStep,
  quote: Quote,
  values: { form: Form } & Record<string, unknown>,
): void {
  const { draft, gift, region, delivery, discount, currency, totals, leftForLater } = quote;
  const own = {
    address: draft.address,
    shippingMethod: delivery?.name,
    taxName: region?.taxName,
    taxRate: region?.taxRate,
  };
  res.status(Object.keys(values.form.errors).length > 0 ? REJECTED : 200).render(`checkout/${step}`, {
    ...values,
    step,
    stepPath: (page: string) => checkoutPath(req, page),
    wayOut: wayOut(sourceOf(req, res), quote),
    order: {
      ...totals,
      ...(gift ? GIFT_SECRETS : own),
      ...{ currency, gift: gift !== undefined, email: draft.email, discountCode: discount?.code },
    },
    unfinished: !delivery,
    lines: quote.lines.map(({ offer: { name, options, picture, price }, quantity, gift: given }) => ({
      name,
      options,
      picture,
      quantity,
      unitPrice: price,
      isGift: given !== null,
    })),
    leftForLater,
  });
}
