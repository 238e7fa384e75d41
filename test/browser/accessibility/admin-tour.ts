import { TOTP } from 'otpauth';
import { runDueJobs } from '../../../src/jobs/runner.js';
import { queueJob } from '../../../src/repositories/system/jobs.js';
import { actOnProducts } from '../../../src/services/catalog/edits/act-on-products.js';
import { firstAdminLink } from '../../../src/services/staff/first-admin.js';
import { type Admin, addStaff, signedInAdmin } from '../../support/admin.js';
import { addUnjoined, filterScreens } from '../../support/filters.js';
import type { TestShop } from '../../support/shop.js';
import type { SiteMap } from './site-map.js';

/** Must come first, while the shop has neither an owner nor products. */
export async function tourEmptyShop(shop: TestShop, site: SiteMap) {
  site.add(await shop.visitor().get(String(await firstAdminLink(shop.services)).replace(shop.url, '')));
  site.add(await shop.visitor().get('/admin/sign-in'));
  site.addState('the front page of an empty shop', await shop.visitor().get('/'));
}

async function importFile(shop: TestShop, site: SiteMap, admin: Admin) {
  const path = '/admin/imports/upload';
  const file = Buffer.from('Name,Price\nFez,5\nCap,ask');
  const upload = await admin.agent.post(path).field('_csrf', admin.token).attach('file', file, 'hats.csv');
  const checking = site.addState('an import under way', await admin.follow(path, upload));
  await shop.runJobs();
  site.add(await admin.get(checking.path));
}

async function featureProduct(shop: TestShop, editorPath: string) {
  const ids = [Number(editorPath.split('/').at(-1))];
  await actOnProducts(shop.db, 'feature-front', ids);
  return [`/admin/edits/${await actOnProducts(shop.db, 'unfeature-front', ids)}`, `${editorPath}/history`];
}

async function draftCampaign(admin: Admin) {
  const draft = await admin.submit(await admin.get('/admin/campaigns/new'), 'main form');
  await admin.submit(await admin.get(`${draft.path}?q=white`), '#matches button');
  return [draft.path, `${draft.path}/send`];
}

async function steerSearch(admin: Admin) {
  let preview = await admin.get('/admin/search/preview?q=felt+hat');
  for (const action of ['pin', 'pin', 'hide'])
    preview = await admin.submit(preview, `tbody [value=${action}]`);
  await admin.submit(preview, '#redirect', { path: '/products' });
  return `${preview.path}&find=bowler`;
}

async function startSale(admin: Admin) {
  const { $ } = await admin.get('/admin/products?q=bowler');
  const form = await admin.get(`/admin/sales/new?ids=${$('[name=ids]').val()}`);
  const sale = await admin.submit(form, '#sale', { value: 20, startsAt: '' });
  return [sale.path, `${sale.$('tbody a').attr('href')}/prices`];
}

/** Gives Colour twins to merge and shades to group. */
async function tidyColours(shop: TestShop, admin: Admin) {
  for (const shade of ['Sky blue', 'Skyblue']) await addUnjoined(shop, `${shade} cap`, 'Colour', shade);
  const filters = filterScreens(shop, admin);
  const ticked = await filters.tick('Colour', ['Sky blue', 'Skyblue'], 'Group');
  return [
    await filters.typePath('Colour'),
    await filters.valuePath('Colour', 'Sky blue'),
    ticked.path,
    ticked.path.replace('group-values', 'merge-values'),
  ];
}

async function turnOnTwoStep(shop: TestShop, site: SiteMap) {
  const admin = await signedInAdmin(shop);
  const { email, password } = admin.staff;
  const form = await admin.get('/admin/account/two-step');
  const code = new TOTP({ secret: String(form.$('[name=secret]').val()) }).generate();
  site.addState('recovery codes', await admin.submit(form, 'main form', { code, currentPassword: password }));
  const returning = shop.visitor();
  site.add(await returning.submit(await returning.get('/admin/sign-in'), 'main form', { email, password }));
}

async function failJob(shop: TestShop) {
  await queueJob(shop.db, 'polish', {}, { maxAttempts: 1 });
  await runDueJobs(shop.db, [{ name: 'polish', run: () => Promise.reject(new Error('No wax left')) }]);
}

/** Follows the storefront's tour, whose orders and customers fill the screens. */
export async function tourAdmin(shop: TestShop, site: SiteMap) {
  const admin = await signedInAdmin(shop);
  const firstRow = async (list: string) => String((await admin.get(list)).$('tbody a').attr('href'));
  const supplier = await addStaff(shop, 'supplier');
  await admin.submit(await admin.get('/admin/partner'), 'main form', {
    enabled: 'on',
    keywords: 'hat',
    tag: 'hats-20',
  });
  await importFile(shop, site, admin);
  site.add(await shop.visitor().get('/partner'));
  await failJob(shop);
  await site.crawl(
    admin,
    '/admin',
    await steerSearch(admin),
    ...(await startSale(admin)),
    ...(await tidyColours(shop, admin)),
    ...(await draftCampaign(admin)),
    ...(await featureProduct(shop, await firstRow('/admin/products?q=bowler'))),
    '/admin/products/grid?q=bowler',
    await firstRow('/admin/attributes?q=brand'),
    await firstRow('/admin/attributes?q=price'),
    await firstRow('/admin/orders?status=awaiting_shipment'),
    await firstRow('/admin/products?q=bowler'),
    `${await firstRow('/admin/products?q=bowler')}/preview`,
    `${await firstRow('/admin/products?q=bowler')}/pictures`,
    `/admin/staff/${supplier.id}`,
    '/admin/find?for=a',
    '/admin/settings/currency?currency=EUR',
  );

  const newProduct = await admin.get('/admin/products/new');
  site.addState('a rejected product', await admin.submit(newProduct, 'main form'), 422);
  const table = await admin.get('/admin/products?q=bowler');
  const repricing = await admin.submit(table, '#bulk', { scope: 'all', operation: 'change-prices' });
  site.addState(
    'a preview of new prices',
    await admin.submit(repricing, '#action', { value: 5, step: 'preview' }),
  );
  site.addState('an empty admin list', await admin.get('/admin/products?q=zzzzqq'));
  site.addState('an unpaid order', await admin.get(await firstRow('/admin/orders?status=awaiting_payment')));
  site.addState('a missing admin page', await admin.get('/admin/no-such-page'), 404);
  await turnOnTwoStep(shop, site);
}
