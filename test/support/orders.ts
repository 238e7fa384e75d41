import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import { demoSettings } from '../../src/domain/demo.js';
import type { Actor } from '../../src/domain/events.js';
import { offlinePaymentSettings } from '../../src/domain/payments/settings.js';
import { shopSettings } from '../../src/domain/settings/shop.js';
import { MINUTE } from '../../src/platform/clock.js';
import { findOrder } from '../../src/repositories/orders/orders.js';
import { findAttempts, updateAttempt } from '../../src/repositories/payments/attempts.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { addShippingRegion, loadShippingRegions } from '../../src/repositories/shipping.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { addToCart } from '../../src/services/cart/lines.js';
import { loadBasket } from '../../src/services/checkout/basket.js';
import { placeOrder } from '../../src/services/checkout/place-order.js';
import { type Draft, fingerprint, quoteFor } from '../../src/services/checkout/quote.js';
import { orderHistory } from '../../src/services/orders/history.js';
import { checkPayment } from '../../src/services/payments/check.js';
import { startPayment } from '../../src/services/payments/start.js';
import { ADDRESS } from './customers.js';
import type { TestShop } from './shop.js';
import type { Page, Visitor } from './visitor.js';

export const BUYER = 'buyer@example.com';
export const OWNER = 'owner@example.com';

/** Switches on the test gateway, transfers and cash on delivery, and delivers anywhere for 5.00 with 10% tax. */
export async function openForOrders({ db, services }: TestShop) {
  if ((await loadShippingRegions(db)).length === 0) {
    const places = [{ country: '*', state: '' }];
    await addShippingRegion(db, {
      name: 'Anywhere',
      taxRate: 100_000,
      places,
      methods: [{ name: 'Post', price: 500 }],
    });
  }
  await saveSettings(db, demoSettings, { active: true });
  const bankDetails = 'Test Bank\nIBAN XX00 0000';
  await saveSettings(db, offlinePaymentSettings, { bankTransfer: true, bankDetails, cashOnDelivery: true });
  await services.revisions.refresh();
}

/** The same, with `OWNER` as the address that hears of problems. */
export async function openWithOwner(shop: TestShop) {
  await saveSettings(shop.db, shopSettings, { email: OWNER });
  await openForOrders(shop);
}

export async function reload({ db }: Pick<TestShop, 'db'>, { id }: { id: number }) {
  const order = await findOrder(db, id);
  if (!order) throw new Error(`There is no order ${id}`);
  return { ...order, attempts: await findAttempts(db, id) };
}

export interface OrderSketch extends Draft {
  lines: { variantId: number; quantity?: number }[];
  customerId?: number;
  /** The test gateway approves at once. Any other hosted page is opened and left unpaid. */
  gateway?: string;
}

/** Fills a cart and reviews it. Gives the rest of `placeOrder`'s arguments. */
export async function prepareOrder(
  shop: TestShop,
  { lines, customerId, gateway = 'test', ...given }: OrderSketch,
) {
  const { db, services } = shop;
  await services.revisions.refresh();
  const shopper = customerId ? { customerId } : { guestId: randomUUID() };
  for (const { variantId, quantity = 1 } of lines) {
    const [line] = (await loadBasket(db, { shopper, buyNow: { variantId, quantity } })).lines;
    if (line) await addToCart(db, shopper, line);
  }
  const draft = { email: BUYER, buyerName: 'Test Shopper', address: ADDRESS, ...given };
  draft.methodId ??= (await quoteFor(services.settings, db, { shopper }, draft)).deliveries[0]?.id ?? 0;
  const reviewed = fingerprint(await quoteFor(services.settings, db, { shopper }, draft));
  return [{ shopper }, draft, { key: randomUUID(), reviewed, gateway, note: '' }] as const;
}

/** Buys through the real services, after `openForOrders`. With the test gateway it ends at `awaiting_stock`. */
export async function placeTestOrder(shop: TestShop, sketch: OrderSketch) {
  const { db, services } = shop;
  const { gateway = 'test' } = sketch;
  const placed = await placeOrder(services, ...(await prepareOrder(shop, sketch)));
  if (!placed.ok) throw new Error(`The order was refused: ${JSON.stringify(placed)}`);

  await startPayment(services, placed.value, gateway);
  const [attempt] = await findAttempts(db, placed.value.id);
  if (!attempt) throw new Error('No payment was started');
  if (gateway === 'test') {
    await updateAttempt(db, attempt.id, { unanswered: false }, { choice: 'approve' });
    await checkPayment(services, attempt.reference);
  }
  return { ...(await reload(shop, placed.value)), reference: attempt.reference };
}

/** Puts the shop's clock forward, sweeps, and runs the jobs. */
export async function passTime(shop: TestShop, minutes: number) {
  shop.clock.advance(minutes * MINUTE);
  await queueJob(shop.db, 'sweep-orders', {});
  await shop.runJobs();
}

export async function stockOf({ db }: Pick<TestShop, 'db'>, { variantId }: { variantId: number }) {
  return (await db.one<{ stock: number | null }>(sql`SELECT stock FROM variants WHERE id = ${variantId}`))
    .stock;
}

/** Fills in the checkout's forms, from its first page or else from the cart, and gives the review page. */
export async function reachReview(visitor: Visitor, fields: Record<string, string> = {}, first?: Page) {
  const page = first ?? (await visitor.get('/checkout'));
  const isGift = page.$('[name=buyerName]').length > 0;
  const details = { email: BUYER, ...(isGift ? { buyerName: 'Test Giver' } : ADDRESS), ...fields };
  const next = await visitor.submit(page, '#details', details);
  return isGift ? next : visitor.submit(next, '#delivery');
}

/** Presses Approve on the test gateway's page. */
export function approve(visitor: Visitor, gatewayPage: Page) {
  return visitor.submit(gatewayPage, '[value=approve]');
}

/** The order that a buyer's page shows. */
export function orderOn(shop: Pick<TestShop, 'db'>, page: Page) {
  return reload(shop, { id: Number(page.$('[data-order]').attr('data-order')) });
}

export function staffNamed(name: string): Actor {
  return { kind: 'staff', name };
}

/** The order's history as staff read it. */
export function historyOf({ services }: TestShop, { id }: { id: number }) {
  return orderHistory(services, id);
}
