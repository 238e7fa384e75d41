import type { Database, Db } from '../../db/database.js';
import {
  type Addition,
  buildCart,
  type Cart,
  type CartResult,
  lineToJoin,
  MAX_CART_LINES,
  MAX_QUANTITY,
  type Offer,
  roomFor,
  type StoredLine,
} from '../../domain/cart.js';
import { variantName } from '../../domain/catalog/product.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import { type GiftChoice, isSameGift } from '../../domain/wishlist/gifts.js';
import { failure, success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import {
  deleteCartLine,
  insertCartLine,
  listCartLines,
  lockCart,
  updateCartLine,
  updateChosenGift,
} from '../../repositories/cart.js';

const CART_FULL = failure(
  'cart-full',
  message('A cart holds at most {max} different items.', { max: MAX_CART_LINES }),
);

function soldOut({ name, options = [] }: { name: string; options?: string[] }): CartResult {
  return failure('sold-out', message('{name} is sold out.', { name: variantName(name, options) }));
}

/** A shortage is the variant's and not the whole product's, so it names the variant. */
function changed({ name, options }: Offer, quantity: number, wanted: number): CartResult {
  return success(quantity < wanted ? { name: variantName(name, options), cappedAt: quantity } : { name });
}

export async function loadCart(db: Db, shopper: Shopper | undefined): Promise<Cart> {
  return buildCart(shopper ? await listCartLines(db, shopper) : []);
}

/** Adds as many as the stock allows, and never lowers what the cart already holds. */
async function add(tx: Db, cartId: number, lines: StoredLine[], addition: Addition): Promise<CartResult> {
  const joined = lineToJoin(lines, addition);
  const held = joined?.quantity ?? 0;
  const room = addition.saved
    ? MAX_QUANTITY
    : roomFor(
        addition.offer,
        lines.filter((line) => line !== joined),
      );
  if (room === 0) return soldOut(addition.offer);
  if (!joined && lines.length >= MAX_CART_LINES) return CART_FULL;

  const quantity = Math.max(held, Math.min(held + addition.quantity, room));
  if (joined) await updateCartLine(tx, joined.id, { ...addition, quantity });
  else await insertCartLine(tx, cartId, { ...addition, quantity });
  return changed(addition.offer, quantity, held + addition.quantity);
}

export function addToCart(
  db: Database,
  shopper: Shopper,
  addition: Pick<Addition, 'offer' | 'quantity'> & Partial<Pick<Addition, 'wishId' | 'chosenGift'>>,
): Promise<CartResult> {
  const { offer, quantity, chosenGift = null } = addition;
  const wishId = chosenGift?.wishId ?? addition.wishId ?? null;
  return db.transaction(async (tx) => {
    const cartId = await lockCart(tx, shopper);
    return add(tx, cartId, await listCartLines(tx, shopper), {
      offer,
      quantity,
      wishId,
      chosenGift,
      saved: false,
    });
  });
}

interface LineInCart {
  tx: Db;
  cartId: number;
  line: StoredLine;
  others: StoredLine[];
}

/** Undefined when the shopper has no such line. */
function changeLine(
  db: Database,
  shopper: Shopper,
  lineId: number,
  change: (found: LineInCart) => Promise<CartResult>,
): Promise<CartResult | undefined> {
  return db.transaction(async (tx) => {
    const cartId = await lockCart(tx, shopper);
    const lines = await listCartLines(tx, shopper);
    const line = lines.find(({ id }) => id === lineId);
    return line && change({ tx, cartId, line, others: lines.filter((other) => other !== line) });
  });
}

/** Zero removes the line. */
export function setQuantity(
  db: Database,
  shopper: Shopper,
  lineId: number,
  wanted: number,
): Promise<CartResult | undefined> {
  return changeLine(db, shopper, lineId, async ({ tx, line, others }) => {
    const { offer } = line;
    const name = offer?.name ?? line.seenName;
    if (wanted === 0) {
      await deleteCartLine(tx, lineId);
      return success({ name });
    }
    const quantity = offer ? Math.min(wanted, line.saved ? MAX_QUANTITY : roomFor(offer, others)) : 0;
    if (!offer || quantity === 0) return soldOut(offer ?? { name });
    await updateCartLine(tx, lineId, { offer, quantity, wishId: line.wishId });
    return changed(offer, quantity, wanted);
  });
}

/** Adds the line again with these changes, so that it joins any line that it now equals. */
async function replaceLine(
  { tx, cartId, line, others }: LineInCart,
  changes: Partial<Addition>,
): Promise<CartResult> {
  const { offer } = line;
  if (!offer) return soldOut({ name: line.seenName });
  const outcome = await add(tx, cartId, others, { ...line, offer, ...changes });
  if (outcome.ok) await deleteCartLine(tx, line.id);
  return outcome;
}

/** Moves a line between the cart and "saved for later". */
export function setSaved(
  db: Database,
  shopper: Shopper,
  lineId: number,
  saved: boolean,
): Promise<CartResult | undefined> {
  return changeLine(db, shopper, lineId, (found) => replaceLine(found, { saved }));
}

/** Turns a gift into an ordinary purchase. */
export function keepForSelf(db: Database, shopper: Shopper, lineId: number): Promise<CartResult | undefined> {
  return changeLine(db, shopper, lineId, (found) => replaceLine(found, { chosenGift: null, wishId: null }));
}

/** `accepted` is what the giver was shown, so anything that has changed since is put to them again. */
export function acceptGiftChanges(
  db: Database,
  shopper: Shopper,
  lineId: number,
  accepted: GiftChoice | null,
): Promise<CartResult | undefined> {
  return changeLine(db, shopper, lineId, async ({ tx, line }) => {
    if (accepted && isSameGift(line.chosenGift, accepted)) await updateChosenGift(tx, lineId, accepted);
    return success({ name: line.offer?.name ?? line.seenName });
  });
}
