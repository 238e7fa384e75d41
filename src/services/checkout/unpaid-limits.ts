import { createHash } from 'node:crypto';
import type { Db } from '../../db/database.js';
import { orderSettings } from '../../domain/orders/settings.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import type { Origin } from '../../repositories/orders/orders.js';
import type { PayLaterOrder } from '../../repositories/orders/unpaid.js';
import { countUnpaidOrders, lockPayLaterTotals } from '../../repositories/orders/unpaid.js';
import type { Settings } from '../settings/settings.js';

/** An unpaid order reserves stock. A network may be a whole office, or everybody behind one proxy. */
const MAX_AWAITING_PAYMENT = { ofShopper: 20, ofNetwork: 500 };
/** How many buyers' worth of the owner's caps one network address may use, so that a new session is no way round them. */
const BUYERS_PER_NETWORK = 5;

const TOO_MANY_UNPAID = failure(
  'too-many-unpaid',
  message('Too many orders are waiting for payment. Please pay for or cancel one of them first.'),
);

/** What an order keeps of its buyer's account or session, and of their network address, while it is unpaid. */
export function originKey(subject: string | number): string {
  return createHash('sha256').update(`${subject}`).digest('base64url');
}

export async function checkUnpaidCount(db: Db, origin: Origin): Promise<Result<void, 'too-many-unpaid'>> {
  const { ofShopper, ofNetwork } = await countUnpaidOrders(db, origin);
  return ofShopper >= MAX_AWAITING_PAYMENT.ofShopper || ofNetwork >= MAX_AWAITING_PAYMENT.ofNetwork
    ? TOO_MANY_UNPAID
    : success();
}

/** A bank transfer or cash on delivery takes stock for days on a buyer's word, so the owner caps them. */
export async function checkPayLaterCaps(
  settings: Settings,
  tx: Db,
  order: PayLaterOrder,
): Promise<Result<void, 'over-unit-cap' | 'over-value-cap'>> {
  const { maxUnpaidUnits, maxUnpaidValue } = settings.read(orderSettings);
  const { ofBuyer, ofNetwork } = await lockPayLaterTotals(tx, order);
  const exceeds = (measure: 'units' | 'total', cap: number): boolean =>
    order[measure] > 0 &&
    (ofBuyer[measure] + order[measure] > cap ||
      ofNetwork[measure] + order[measure] > cap * BUYERS_PER_NETWORK);

  if (maxUnpaidUnits !== null && exceeds('units', maxUnpaidUnits)) {
    return failure(
      'over-unit-cap',
      message(
        'We can set aside at most {max} items for orders that are paid later, counting those already placed. Please choose another way to pay, order fewer, or contact us.',
        { max: maxUnpaidUnits },
      ),
    );
  }
  const valueCap = maxUnpaidValue && maxUnpaidValue * 10 ** settings.shop.digits;
  if (valueCap && exceeds('total', valueCap)) {
    return failure(
      'over-value-cap',
      message(
        'Orders that are paid later can come to at most {amount}, counting those already placed. Please choose another way to pay, order less, or contact us.',
        { amount: settings.locale.money(valueCap) },
      ),
    );
  }
  return success();
}
