import type { Request, Response } from 'express';
import { z } from 'zod';
import { MAX_CART_LINES, MAX_QUANTITY } from '../../domain/cart.js';
import { failure } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import { setQuantity } from '../../services/cart/lines.js';
import type { Services } from '../../services/services.js';
import { shopperOf } from '../../web/auth/shopper.js';
import * as fields from '../../web/forms/fields.js';
import { readForm } from '../../web/forms/form.js';
import { parseId } from '../../web/forms/request.js';
import { BAD_QUANTITY } from './chosen-offer.js';
import { notifyOfCart } from './notices.js';

export const quantitySchema = z.object({ quantity: fields.wholeNumber({ min: 0, max: MAX_QUANTITY }) });
export const REMOVED = message('{name} was removed.');
export const NO_LINE = failure('no-line', message('That item is no longer in your cart.'));

/**
 * Every button on the cart's page sends all its quantities, so that none is lost. Each comes with a `line`, which is
 * `<id>:<quantity shown>`: one that was left as shown is not written, since another tab may have changed it.
 */
export async function applyTypedQuantities(
  { db, settings: { locale } }: Pick<Services, 'db' | 'settings'>,
  req: Request,
  res: Response,
): Promise<'as-typed' | 'not-as-typed'> {
  if (!('line' in req.body)) return 'as-typed';
  const [lines, quantities] = [req.body.line, req.body.quantity].map((posted): unknown[] =>
    [posted ?? []].flat(),
  );
  const shopper = shopperOf(req, res);
  let outcome: 'as-typed' | 'not-as-typed' = 'as-typed';

  for (const [place, line] of (lines ?? []).slice(0, MAX_CART_LINES).entries()) {
    const [id, shown] = String(line).split(':').map(parseId);
    const typed = readForm(quantitySchema, { quantity: quantities?.[place] });
    if (!shopper || !id || (typed.ok && typed.data.quantity === shown)) continue;
    const result = typed.ok
      ? await setQuantity(db, shopper, id, typed.data.quantity)
      : failure('bad-quantity', BAD_QUANTITY);
    if (result?.ok && result.value.cappedAt === undefined) {
      if (typed.ok && typed.data.quantity === 0) notifyOfCart(locale, res, result, REMOVED);
      continue;
    }
    notifyOfCart(locale, res, result ?? NO_LINE);
    outcome = 'not-as-typed';
  }
  return outcome;
}
