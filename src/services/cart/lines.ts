import type { Database, Db } from '../../db/database.js';
import {
  type Addition,
  buildCart,
  type Cart,
  type CartOutcome,
  lineToJoin,
  MAX_CART_LINES,
  MAX_QUANTITY,
  roomFor,
  type StoredLine,
} from '../../domain/cart.js';
import type { Shopper } from '../../domain/customers/shopper.js';
import {
  deleteCartLine,
  insertCartLine,
  listCartLines,
  lockCart,
  updateCartLine,
} from '../../repositories/cart.js';

export async function loadCart(db: Db, shopper: Shopper | undefined): Promise<Cart> {
  return buildCart(shopper ? await listCartLines(db, shopper) : []);
}

/** Adds as many as the stock allows, and never lowers what the cart already holds. */
async function add(tx: Db, cartId: number, lines: StoredLine[], addition: Addition): Promise<CartOutcome> {
  const { name } = addition.offer;
  const joined = lineToJoin(lines, addition);
  const held = joined?.quantity ?? 0;
  const room = addition.saved
    ? MAX_QUANTITY
    : roomFor(
        addition.offer,
        lines.filter((line) => line !== joined),
      );
  if (room === 0) return { kind: 'sold-out', name };
  if (!joined && lines.length >= MAX_CART_LINES) return { kind: 'full', name };

  const quantity = Math.max(held, Math.min(held + addition.quantity, room));
  if (joined) await updateCartLine(tx, joined.id, { ...addition, quantity });
  else await insertCartLine(tx, cartId, { ...addition, quantity });
  return quantity < held + addition.quantity ? { kind: 'capped', name, quantity } : { kind: 'done', name };
}

export function addToCart(
  db: Database,
  shopper: Shopper,
  addition: Omit<Addition, 'saved'>,
): Promise<CartOutcome> {
  return db.transaction(async (tx) => {
    const cartId = await lockCart(tx, shopper);
    return add(tx, cartId, await listCartLines(tx, shopper), { ...addition, saved: false });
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
  change: (found: LineInCart) => Promise<CartOutcome>,
): Promise<CartOutcome | undefined> {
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
): Promise<CartOutcome | undefined> {
  return changeLine(db, shopper, lineId, async ({ tx, line, others }) => {
    const { offer } = line;
    const name = offer?.name ?? line.seenName;
    if (wanted === 0) {
      await deleteCartLine(tx, lineId);
      return { kind: 'done', name };
    }
    const quantity = offer ? Math.min(wanted, line.saved ? MAX_QUANTITY : roomFor(offer, others)) : 0;
    if (!offer || quantity === 0) return { kind: 'sold-out', name };
    await updateCartLine(tx, lineId, { offer, quantity, wishId: line.wishId });
    return quantity < wanted ? { kind: 'capped', name, quantity } : { kind: 'done', name };
  });
}

/** Moves a line between the cart and "saved for later". */
export function setSaved(
  db: Database,
  shopper: Shopper,
  lineId: number,
  saved: boolean,
): Promise<CartOutcome | undefined> {
  return changeLine(db, shopper, lineId, async ({ tx, cartId, line, others }) => {
    const { offer, quantity, wishId, gift } = line;
    if (!offer) return { kind: 'sold-out', name: line.seenName };
    const outcome = await add(tx, cartId, others, { offer, quantity, saved, wishId, isGift: gift !== null });
    if (outcome.kind === 'done' || outcome.kind === 'capped') await deleteCartLine(tx, lineId);
    return outcome;
  });
}
