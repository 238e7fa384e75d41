import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Db } from '../../db/database.js';
import { MAX_QUANTITY, type Offer } from '../../domain/cart.js';
import {
  applyPicks,
  CHOOSE_AN_OPTION,
  OPTION_WITHDRAWN,
  type Picked,
  readPicks,
} from '../../domain/catalog/options.js';
import { productPath } from '../../domain/catalog/paths.js';
import { type GiftChoice, giftCode, parseGiftCode } from '../../domain/wishlist/gifts.js';
import { type Message, message } from '../../platform/translation.js';
import { localPath, withQuery } from '../../platform/urls.js';
import { type ChosenOffer, findOffer } from '../../repositories/catalog/offers.js';
import { findPublishedProduct } from '../../repositories/catalog/product-pages.js';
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

/** A variant's page, as the shopper left it: `sent` are the fields of its form. */
export function choicePath(
  product: { slug: string },
  variant: number | undefined,
  sent: Record<string, unknown>,
): string {
  const gift = parseGiftCode(sent.gift);
  const quantity = parseId(sent.quantity);
  return withQuery(productPath(product), {
    variant,
    from: localPath(sent.listing),
    gift: gift && giftCode(gift),
    quantity: quantity === 1 ? undefined : quantity,
    listId: parseId(sent.listId),
  });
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

/** Undefined when no option was picked, so that `variant` stands by itself. */
async function pickedVariant(
  db: Db,
  { slug }: Offer,
  sent: Record<string, unknown>,
): Promise<Picked | undefined> {
  const picks = readPicks(sent);
  const product = picks.length > 0 ? await findPublishedProduct(db, slug) : undefined;
  return product && applyPicks(product, parseId(sent.variant), picks);
}

/**
 * Reads the `variant`, options, `quantity` and `gift` posted for the product in `:slug`. When they will not do, it sends the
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
  const postedId = (choice.ok && choice.data.variant) || parseId(req.body.variant);
  const posted = await offerAt(db, req.params.slug, postedId);
  const picked = await pickedVariant(db, posted.offer, req.body);
  const variantId = picked?.variant.id ?? postedId;
  const { offer, variantCount } = picked ? await offerAt(db, posted.offer.slug, variantId) : posted;
  const isChosen = variantId ? variantId === offer.variantId : variantCount === 1 || purpose === 'wish';

  let problem = picked?.doubt ?? CHOOSE_AN_OPTION;
  if (choice.form.errors.quantity) problem = BAD_QUANTITY;
  else if (offer.externalUrl && purpose === 'purchase')
    problem = message('This product is sold by another shop.');
  else if (choice.ok && isChosen && !picked?.doubt)
    return { offer, quantity: choice.data.quantity ?? 1, chosenGift };
  const isWithdrawn = problem === CHOOSE_AN_OPTION && variantId && !isChosen;
  const told = isWithdrawn ? [OPTION_WITHDRAWN, problem] : [problem];
  notify(res, 'error', told.map((each) => settings.locale.t(each)).join(' '));
  const keepsChoice = picked || chosenGift || req.body.stay;
  res.redirect(303, keepsChoice ? choicePath(offer, variantId, req.body) : productPath(offer));
  return undefined;
}
