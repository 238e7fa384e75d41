import sql from 'sql-template-tag';
import { afterAll, beforeAll } from 'vitest';
import { insertEdit } from '../../src/repositories/catalog/edits.js';
import { actOnProducts } from '../../src/services/catalog/edits/act-on-products.js';
import { addSale } from '../../src/services/catalog/sales.js';
import { installDemo } from '../../src/services/demo/install.js';
import { importEdit } from '../../src/services/import/import-file.js';
import { acceptUpload } from '../../src/services/import/uploads.js';
import { unsubscribeLink } from '../../src/services/mail/unsubscribe.js';
import { confirmStock } from '../../src/services/orders/staff-actions.js';
import { redirectSearch, steerProduct } from '../../src/services/search/rules.js';
import { AuthorizeNetStandIn } from '../stand-ins/authorize-net.js';
import { addStaff } from '../support/admin.js';
import { signedInCustomer } from '../support/customers.js';
import { addUnjoined } from '../support/filters.js';
import { fileOf } from '../support/imports.js';
import { openForOrders, placeTestOrder, staffNamed } from '../support/orders.js';
import { addProducts } from '../support/products.js';
import { seeded } from '../support/seeded.js';
import type { TestShop } from '../support/shop.js';
import { useShop } from '../support/shop.js';
import { crawl, type Survey } from './crawl.js';
import type { Form } from './forms.js';
import type { Trial } from './mistakes.js';
import { createProber, type Prober } from './prober.js';
import { customer, guest, owner, type Role } from './roles.js';

const SEED = process.env.BAD_INPUT_SEED ?? '1';
/** These use up or remove what other routes need, so they wait until the rest is done. */
export const ENDS_SOMETHING =
  /(delete|remove|discard|withdraw|cancel|unshare|confirm|demo|currency|\/end)$|test-payment|checkout\/review|cart\/lines|wishes.*cart|admin\/products$/;
export const SLOW_MS = 600_000;

async function sharedList(shop: TestShop) {
  const { visitor } = await signedInCustomer(shop);
  await visitor.post('/wishlist/add/fez');
  await visitor.post('/wishlist/elsewhere', { title: 'Trunk', quantity: 9, priority: 'normal' });
  const token = (await visitor.get('/account/privacy')).$('[name=_csrf]').attr('value');
  const { id } = await shop.db.one<{ id: number }>(sql`SELECT max(id) AS id FROM wish_lists`);
  const shared = await visitor.post(`/wishlist/lists/${id}/share`, { _csrf: token });
  return String(/\/wishlist\/shared\/[\w-]+/.exec(shared.html));
}

/** A shop with something on every page, and what a guest, a customer and the owner each find in it. */
export function useSurveyedSite() {
  // Set up, so that its routes open, but in a currency that keeps it out of the checkout.
  const gateway = new AuthorizeNetStandIn();
  beforeAll(async () => void (await gateway.listen()));
  afterAll(() => gateway.close());
  const shop = useShop(() => ({ ...gateway.environment, AUTHORIZE_NET_CURRENCY: 'CAD' }));
  const trials: (Trial & { survey: Survey })[] = [];
  const site = { shop, trials } as { shop: TestShop; trials: typeof trials; prober: Prober };

  beforeAll(async () => {
    await installDemo(shop.services);
    await openForOrders(shop);
    await addStaff(shop, 'supplier');
    const [fez, beret] = await addProducts(shop, [
      { name: 'Fez' },
      { name: 'Beret' },
      { name: 'Sold-out hat', variants: [{ stock: 0 }] },
    ]);
    const orders = [];
    for (const paidBy of ['test', 'test', 'bank-transfer'])
      orders.push(await placeTestOrder(shop, { lines: [fez], gateway: paidBy }));
    await confirmStock(shop.services, { orderId: orders[0].id, actor: staffNamed('Test') });
    await shop.db.run(sql`INSERT INTO related_products VALUES (${fez.id}, ${beret.id})`);
    const upload = await acceptUpload(shop.db, fileOf('Name,Price\nCloak,12.50\nCape,free\n'));
    const campaign = await shop.db.one<{ id: number }>(
      sql`INSERT INTO campaigns (subject) VALUES ('New hats') RETURNING id`,
    );
    const felt = await shop.db.one<{ id: number; typeId: number }>(
      sql`SELECT id, type_id FROM attribute_values WHERE slug = 'felt'`,
    );
    await addUnjoined(shop, 'Sky cap', 'Colour', 'Sky blue');
    await addUnjoined(shop, 'Sky hat', 'Colour', 'Skyblue');
    for (const { id } of [fez, beret]) await steerProduct(shop.db, 'fez', id, 'pin');
    await redirectSearch(shop.db, 'fez', '/products');
    const reduction = { kind: 'amount', value: 100, rounding: 'none' } as const;
    await addSale(shop.db, { ...reduction, name: 'Berets', startsAt: new Date(), endsAt: null }, [beret.id]);
    const edit = await actOnProducts(shop.db, 'feature-front', [fez.id]);
    const runningEdit = await insertEdit(shop.db, importEdit('hats.csv', staffNamed('Test')));
    await shop.runJobs();

    const prober = createProber(shop);
    site.prober = prober;
    const roles: Role[] = [
      await guest(shop, prober, [
        '/search?q=hat',
        `/checkout/pay/${orders.at(-1)?.reference}`,
        await sharedList(shop),
        new URL(unsubscribeLink(shop.services, 'alerts', 'nobody@example.com').url).pathname,
      ]),
      await customer(shop, prober),
      await owner(shop, prober, [
        ...orders.map(({ id }) => `/admin/orders/${id}`),
        `/admin/products/${fez.id}`,
        `/admin/products/${fez.id}/related`,
        `/admin/products/${fez.id}/pictures`,
        `/admin/products/${fez.id}/preview`,
        `/admin/products/grid?ids=${fez.id}`,
        `/admin/orders/${orders[0].id}/refund`,
        `/admin/products/${fez.id}/history`,
        `/admin/edits/${edit}`,
        `/admin/edits/${runningEdit}`,
        `/admin/imports/${upload}`,
        '/admin/search/preview?q=fez',
        '/admin/find?for=fez',
        `/admin/attributes/values/${felt.id}/delete`,
        ...['merge-values', 'group-values', 'shades', 'merge'].map(
          (page) => `/admin/attributes/${felt.typeId}/${page}?tick.${felt.id}=on`,
        ),
        `/admin/campaigns/${campaign.id}/send`,
      ]),
    ];
    for (const [n, role] of roles.entries()) {
      trials.push({
        prober,
        role,
        tried: new Set(),
        dice: seeded(`${SEED} ${n}`),
        survey: await crawl(prober, role),
      });
    }
  }, SLOW_MS);
  return site;
}

export function formsOf({ survey }: { survey: Survey }, { last }: { last: boolean }) {
  const forms = [...survey.forms.values()].filter(
    ({ method, action }) => (method === 'post' && ENDS_SOMETHING.test(String(action.split('?')[0]))) === last,
  );
  // The parts of a thing go before the thing, its removal after its other forms, and an account or the demo last.
  const depth = ({ action }: Form) =>
    /privacy|demo/.test(action) ? 0 : action.split('/').length - (/(remove|delete)$/.test(action) ? 0.5 : 0);
  return last ? forms.sort((a, b) => depth(b) - depth(a)) : forms;
}
