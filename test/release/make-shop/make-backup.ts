// Makes the sample shop with a release, and saves its backup, its export and what its people know.
// Usage: npx tsx test/release/make-shop/make-backup.ts <built checkout of the release>
import { chmod } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { startMailServer } from '../../support/mail.js';
import { Visitor } from '../../support/visitor.js';
import { sessionCookie } from '../cookies.js';
import { type Facts, fixturePath, writeFixture } from '../fixture.js';
import { activityOn, amountsOn, historyOn } from '../shown.js';
import { addPages, addProducts, trimDemo } from './catalog.js';
import { addRestingOrders } from './orders.js';
import { finishCampaign, leaveWorkPending } from './pending-work.js';
import { useRelease } from './release.js';
import { addShippingAndDiscounts, chooseSettings } from './settings.js';
import { addCustomer, askForAlerts, CUSTOMERS, fillCarts, shareWishes, writeReviews } from './shoppers.js';
import { addStaff } from './staff.js';

/** The test gateway keeps silent for ten seconds after a time-out, and tests should not wait for that. */
const GATEWAY_SILENCE_MS = 11_000;
/** The demo placed it while the shop still sold in dollars. */
const DOLLAR_ORDER = 1001;

async function noteWhatIsShown(owner: Visitor, { orders, links }: Pick<Facts, 'orders' | 'links'>) {
  const shown: Facts['shown'] = { amounts: {}, history: {}, activity: [] };
  const { completed, cancelled, gift } = orders;
  const priced = [
    ...['/products/felt-hat', '/products/hat-pin', '/categories/sample-hats', links.giftList],
    ...['/admin/shipping', '/admin/discounts', `/admin/orders/${completed.id}/invoice`],
    ...[completed, cancelled, gift].flatMap(({ id, path }) => [path, `/admin/orders/${id}`]),
    `/admin/orders/${DOLLAR_ORDER}`,
  ];
  for (const path of priced) shown.amounts[path] = amountsOn(await owner.get(path));
  for (const id of [DOLLAR_ORDER, ...Object.values(orders).map((order) => order.id)]) {
    shown.history[id] = historyOn(await owner.get(`/admin/orders/${id}`));
  }
  shown.activity = activityOn(await owner.get('/admin/activity'));
  return shown;
}

const [checkout] = process.argv.slice(2);
if (!checkout) throw new Error('Give the path of a built checkout of the release.');
const release = await useRelease(checkout);
const smtp = await startMailServer();
const shop = await release.start(['--demo'], { SMTP_URL: smtp.url });
try {
  const { owner, supplier, accounts } = await addStaff(shop);
  await trimDemo(shop, owner);
  await chooseSettings(owner);
  await addShippingAndDiscounts(owner);
  await addProducts(release, shop, owner);
  await addPages(shop, owner);

  const ada = await addCustomer(shop, smtp, 'ada', 'Ada Sample');
  const bela = await addCustomer(shop, smtp, 'bela', 'Béla Sample');
  const guest = new Visitor(shop.url);
  const giftList = await shareWishes(ada, { name: 'Birthday', addressId: 1 });
  const resting = await addRestingOrders(shop, { owner, supplier, ada, bela }, giftList);
  const openList = await shareWishes(bela, { name: 'Some day' });
  await writeReviews(owner, ada, guest, shop);
  await askForAlerts(ada, guest);
  await fillCarts(ada, guest);
  await guest.get('/search?q=felt');
  await owner.get('/admin/search');
  const unsubscribe = await finishCampaign(shop, owner, smtp);
  const pending = await leaveWorkPending(shop, owner, resting.refunding);
  await sleep(GATEWAY_SILENCE_MS);

  const orders = { ...resting, ...pending.orders };
  const links = { giftList, openList, unsubscribe, ...pending.links };
  const facts: Facts = {
    ...accounts,
    customers: CUSTOMERS,
    cookies: {
      owner: sessionCookie(owner, 'staff'),
      supplier: sessionCookie(supplier, 'staff'),
      ada: sessionCookie(ada, 'shopper'),
      bela: sessionCookie(bela, 'shopper'),
      guest: sessionCookie(guest, 'shopper'),
    },
    links,
    orders,
    shown: await noteWhatIsShown(owner, { orders, links }),
  };
  await writeFixture('facts.json', facts);
  await release.run(['export', fixturePath('export.csv')], { BASE_URL: 'https://shop.example.com' });
  await release.run(['backup', fixturePath('backup.tar.gz')]);
  await chmod(fixturePath('backup.tar.gz'), 0o644);
} finally {
  await shop.stop();
  await smtp.stop();
  await release.remove();
}
