import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Db } from '../../db/database.js';
import { MAX_QUANTITY, type Offer } from '../../domain/cart.js';
import { productPath } from '../../domain/catalog/paths.js';
import { type GiftChoice, giftCode, parseGiftCode } from '../../domain/wishlist/gifts.js';
import { type Message, message } from '../../platform/translation.js';
import { withQuery } from '../../platform/urls.js';
import { type ChosenOffer, findOffer } from '../../repositories/catalog/offers.js';
import { productMeantBy } from '../../services/catalog/withdrawn-products.js';
import type { Services } from '../../services/services.js';
import { keepAnswerBriefly } from '../../web/forms/answer-once.js';
import * as fields from '../../web/forms/fields.js';
import { readForm } from '../../web/forms/form.js';
import { parseId } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';

const choiceSchema = z.object({
  variant: fields.optional(fields.id()),
  quantity: fields.optional(fields.wholeNumber({ min: 1, max: MAX_QUANTITY })),
});

export const BAD_QUANTITY: Message = message('The quantity must be a whole number, at most {max}.', {
  max: MAX_QUANTITY,
});

/** The product's page, where a gift is still that gift. */
export function chosenPath(offer: Offer, gift: GiftChoice | null, variant: number | undefined): string {
  return withQuery(productPath(offer), gift ? { variant, gift: giftCode(gift) } : {});
}

/** The product may have been renamed or withdrawn since its page was drawn. */
async function offerAt(db: Db, slug: string, variantId: number | undefined): Promise<ChosenOffer> {
  const chosen = await findOffer(db, slug, variantId);
  if (chosen) return chosen;
  const renamed = await productMeantBy(db, slug);
  return found(
    renamed?.state === 'published' ? await findOffer(db, renamed.slug, variantId) : undefined,
    message('This product is no longer available.'),
  );
}

/**
 * Reads the `variant`, `quantity` and `gift` posted for the product in `:slug`. When they will not do, it sends the
 * shopper to the product's page with the reason, and gives undefined. A wish may leave the variant open, and
 * may be sold elsewhere; a purchase may not.
 */
export async function chosenOffer(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  req: Request<{ slug: string }>,
  res: Response,
  purpose: 'purchase' | 'wish',
): Promise<{ offer: Offer; quantity: number; chosenGift: GiftChoice | null } | undefined> {
  keepAnswerBriefly(res);
  const choice = readForm(choiceSchema, req.body);
  const chosenGift = parseGiftCode(req.body.gift);
  const variantId = (choice.ok && choice.data.variant) || undefined;
  const { offer, variantCount } = await offerAt(db, req.params.slug, variantId);
  const isChosen = variantId ? variantId === offer.variantId : variantCount === 1 || purpose === 'wish';

  let problem = message('Choose one of the options.');
  if (choice.form.errors.quantity) problem = BAD_QUANTITY;
  else if (offer.externalUrl && purpose === 'purchase')
    problem = message('This product is sold by another shop.');
  else if (choice.ok && isChosen) return { offer, quantity: choice.data.quantity ?? 1, chosenGift };
  notify(res, 'error', settings.locale.t(problem));
  res.redirect(303, chosenPath(offer, chosenGift, parseId(req.body.variant)));
  return undefined;
}
