import { type Page, Visitor } from '../../support/visitor.js';
import type { PlacedOrder } from '../fixture.js';
import { MAIN_FORM, send, to } from '../forms.js';
import { jobsDone } from '../jobs.js';
import type { RunningRelease } from './release.js';
import { addressOf, CUSTOMERS } from './shoppers.js';

interface Purchase {
  gateway: 'test' | 'bank-transfer' | 'cash-on-delivery';
  choice?: 'approve' | 'decline' | 'time-out';
  buyer?: Visitor;
  slugs?: string[];
  code?: string;
}

async function pay(shop: RunningRelease, buyer: Visitor, review: Page, { gateway, choice }: Purchase) {
  let page = await send(buyer, review, '#place-order', { gateway, note: 'Please ring twice.' });
  if (gateway === 'test') page = await send(buyer, page, `[value=${choice ?? 'approve'}]`);
  const [order] = await shop.db.rows("SELECT id, email FROM orders WHERE '/orders/' || token = $1", [
    page.path,
  ]);
  return { id: Number(order?.id), path: page.path, email: String(order?.email) };
}

export async function placeOrder(shop: RunningRelease, email: string, purchase: Purchase) {
  const { buyer = new Visitor(shop.url), slugs = ['straw-hat'], code } = purchase;
  for (const slug of slugs) await send(buyer, `/products/${slug}`, to(`/cart/add/${slug}`));
  const details = { ...(!purchase.buyer && addressOf('Guest Sample')), email };
  let review = await send(
    buyer,
    await send(buyer, '/checkout/address', '[name=line1]', details),
    '[name=method]',
  );
  if (code) review = await send(buyer, review, '#discount', { code });
  return pay(shop, buyer, review, purchase);
}

async function buyGift(shop: RunningRelease, list: string) {
  const buyer = new Visitor(shop.url);
  await send(buyer, list, 'li:contains("Straw hat") form');
  const giver = { email: 'giver@example.com', buyerName: 'Gita Sample' };
  return pay(shop, buyer, await send(buyer, '/checkout/address', '[name=buyerName]', giver), {
    gateway: 'test',
  });
}

type People = Record<'owner' | 'supplier' | 'ada' | 'bela', Visitor>;

/** Orders with no work left for the shop's jobs. */
export async function addRestingOrders(shop: RunningRelease, people: People, giftList: string) {
  const { owner, supplier, ada, bela } = people;
  async function act({ id }: PlacedOrder, screen: string, selector: string, changes = {}) {
    await send(owner, `/admin/orders/${id}${screen}`, selector, changes);
    await jobsDone(shop.db);
  }

  const completed = await placeOrder(shop, CUSTOMERS.ada.email, {
    gateway: 'test',
    buyer: ada,
    slugs: ['felt-hat', 'hat-pin'],
    code: 'FORINT500',
  });
  await act(completed, '', to('/confirm-stock'));
  await act(completed, '', to('/ship'), { trackingNumber: 'SAMPLE-123' });
  await act(completed, '/refund', MAIN_FORM, { amount: 995, reason: 'The pin was bent' });
  await act(completed, '', to('/comments'), { text: 'Ada rang about the pin.\nShe keeps it.' });

  const gift = await buyGift(shop, giftList);
  await act(gift, '', to('/confirm-stock'));

  const cancelled = await placeOrder(shop, 'cancelled@example.com', { gateway: 'bank-transfer' });
  await act(cancelled, '', to('/transfer-received'));
  await act(cancelled, '/cancel', MAIN_FORM, { reason: 'The buyer asked' });

  const expired = await placeOrder(shop, 'late@example.com', { gateway: 'bank-transfer', slugs: ['plume'] });
  await shop.db.rows(`
    UPDATE orders SET expires_at = now(), due_at = now() WHERE id = ${expired.id};
    SELECT graphile_worker.add_job('sweep-orders')`);
  await jobsDone(shop.db);

  const flagged = await placeOrder(shop, 'flagged@example.com', { gateway: 'cash-on-delivery' });
  for (const problem of ['The brim is dented', 'No box fits it']) {
    await send(supplier, `/admin/fulfilment?q=${flagged.id}`, to('/problem'), { problem });
  }

  const toShip = await placeOrder(shop, CUSTOMERS.bela.email, { gateway: 'cash-on-delivery', buyer: bela });
  await act(toShip, '', to('/confirm-stock'));

  const refunding = await placeOrder(shop, 'refunded@example.com', { gateway: 'test', code: 'SAMPLE10' });
  await act(refunding, '', to('/confirm-stock'));
  await act(refunding, '', to('/ship'));

  // The test gateway is missing while the demo is off, so the capture fails, here for the last time.
  const halted = await placeOrder(shop, 'halted@example.com', { gateway: 'test' });
  const switchDemo = (active: boolean) =>
    shop.db.rows("UPDATE settings SET value = value || $1 WHERE section = 'demo'", [{ active }]);
  await switchDemo(false);
  await shop.db.rows('UPDATE orders SET failures = 7 WHERE id = $1', [halted.id]);
  await act(halted, '', to('/confirm-stock'));
  await switchDemo(true);

  return {
    ...{ completed, gift, cancelled, expired, flagged, toShip, refunding, halted },
    unpaidTransfer: await placeOrder(shop, 'transfer@example.com', { gateway: 'bank-transfer' }),
    declined: await placeOrder(shop, 'declined@example.com', { gateway: 'test', choice: 'decline' }),
    toConfirm: await placeOrder(shop, 'waiting@example.com', { gateway: 'test', code: 'POSTFREE' }),
  };
}
