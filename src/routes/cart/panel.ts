import type { Request, Response } from 'express';
import type { Db } from '../../db/database.js';
import type { Cart, Offer } from '../../domain/cart.js';
import { sum } from '../../domain/checkout.js';
import { loadCart } from '../../services/cart/lines.js';
import { hasCookie, SHOPPER_COOKIE } from '../../web/auth/sessions.js';
import { shopperOf } from '../../web/auth/shopper.js';
import { queryText } from '../../web/forms/request.js';

interface CartPanel {
  offer: Offer;
  /** How many of it the cart now holds. */
  quantity: number;
  cart: Cart;
}

/** What a product's page shows just after an addition. It is read from the cart, so a reload or a copied link is true. */
export async function cartPanel(
  db: Db,
  req: Request,
  res: Response,
  variantId: number,
): Promise<CartPanel | undefined> {
  if (!queryText(req, 'added') || !hasCookie(req, SHOPPER_COOKIE)) return undefined;
  res.set('Cache-Control', 'no-store');
  const cart = await loadCart(db, shopperOf(req, res));
  const lines = cart.lines.filter(({ offer }) => offer.variantId === variantId);
  return lines[0] && { offer: lines[0].offer, quantity: sum(lines.map(({ quantity }) => quantity)), cart };
}
