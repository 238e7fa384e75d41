import sql from 'sql-template-tag';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { installDemo } from '../../src/services/demo/install.js';
import { acceptUpload } from '../../src/services/import/uploads.js';
import { unsubscribeLink } from '../../src/services/mail/unsubscribe.js';
import { confirmStock } from '../../src/services/orders/staff-actions.js';
import { AuthorizeNetStandIn } from '../stand-ins/authorize-net.js';
import { addStaff } from '../support/admin.js';
import { signedInCustomer } from '../support/customers.js';
import { fileOf } from '../support/imports.js';
import { openForOrders, placeTestOrder, staffNamed } from '../support/orders.js';
import { addProducts } from '../support/products.js';
import { seeded } from '../support/seeded.js';
import { useShop } from '../support/shop.js';
import { crawl, type Survey } from './crawl.js';
import type { Form } from './forms.js';
import { fillInWrongly, mistypeAddress, postNothing, type Trial, typeMarkup } from './mistakes.js';
import { MARKUP } from './odd-values.js';
import { createProber, hasEcho, type Prober } from './prober.js';
import { customer, guest, owner, type Role } from './roles.js';

const SEED = process.env.BAD_INPUT_SEED ?? '1';
/** These use up or remove what other routes need, so they wait until the rest is done. */
const ENDS_SOMETHING =
  /(delete|remove|discard|withdraw|cancel|unshare|confirm|demo|currency)$|test-payment|checkout\/review|cart\/lines|wishes.*cart|admin\/products$/;
const SLOW_MS = 600_000;

// Set up, so that its routes open, but in a currency that keeps it out of the checkout.
const gateway = new AuthorizeNetStandIn();
beforeAll(async () => void (await gateway.listen()));
afterAll(() => gateway.close());
const shop = useShop(() => ({ ...gateway.environment, AUTHORIZE_NET_CURRENCY: 'CAD' }));
let prober: Prober;
const trials: (Trial & { survey: Survey })[] = [];

async function sharedList() {
  const { visitor } = await signedInCustomer(shop);
  await visitor.post('/wishlist/add/fez');
  const token = (await visitor.get('/account/privacy')).$('[name=_csrf]').attr('value');
  const { id } = await shop.db.one<{ id: number }>(sql`SELECT max(id) AS id FROM wish_lists`);
  const shared = await visitor.post(`/wishlist/lists/${id}/share`, { _csrf: token });
  return String(/\/wishlist\/shared\/[\w-]+/.exec(shared.html));
}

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
  const felt = await shop.db.one<{ id: number }>(sql`SELECT id FROM attribute_values WHERE slug = 'felt'`);
  await shop.runJobs();

  prober = createProber(shop);
  const roles: Role[] = [
    await guest(shop, prober, [
      '/search?q=hat',
      await sharedList(),
      new URL(unsubscribeLink(shop.services, 'alerts', 'nobody@example.com').url).pathname,
    ]),
    await customer(shop, prober),
    await owner(shop, prober, [
      ...orders.map(({ id }) => `/admin/orders/${id}`),
      `/admin/products/${fez.id}`,
      `/admin/products/${fez.id}/related`,
      `/admin/orders/${orders[0].id}/refund`,
      `/admin/imports/${upload}`,
      `/admin/attributes/values/${felt.id}/delete`,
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

function formsOf({ survey }: (typeof trials)[number], { last }: { last: boolean }) {
  return [...survey.forms.values()].filter(
    ({ method, action }) => (method === 'post' && ENDS_SOMETHING.test(String(action.split('?')[0]))) === last,
  );
}

/** What is found now takes the place of forms and ids that earlier probes may have used up. */
async function surveyAgain({ role, survey }: (typeof trials)[number]) {
  const { forms, addresses } = await crawl(prober, role);
  survey.forms = new Map([...survey.forms, ...forms]);
  survey.addresses = new Map([...survey.addresses, ...addresses]);
}

async function faultsFrom(probe: (trial: (typeof trials)[number]) => Promise<unknown>) {
  for (const trial of trials) await probe(trial);
  const faults = Object.fromEntries(prober.faults);
  prober.faults.clear();
  return faults;
}

describe('the check for echoes', () => {
  it.each([`<p>${MARKUP}</p>`, `<input value="${MARKUP}">`, `<title>${MARKUP}</title>`])(
    'notices %s',
    (html) => {
      expect(hasEcho(html)).toBe(true);
    },
  );
});

describe('a guest, a customer and the owner get no 500 and no unescaped echo', { timeout: SLOW_MS }, () => {
  it('from mistyped addresses', async () => {
    const faults = await faultsFrom(async (trial) => {
      for (const route of prober.routes.filter(trial.role.covers))
        await mistypeAddress(trial, trial.survey, route);
    });
    expect(faults).toEqual({});
  });

  it('from markup typed into any field, there or on the pages that show it later', async () => {
    const faults = await faultsFrom(async (trial) => {
      for (const form of formsOf(trial, { last: false })) await typeMarkup(trial, form);
    });
    const later = await faultsFrom(surveyAgain);
    expect({ ...faults, ...later }).toEqual({});
    expect(await shop.db.run(sql`SELECT FROM products WHERE name LIKE '%<x-odd>'`)).toBeGreaterThan(0);
  });

  it('from an odd value in any field, or from what those leave behind', async () => {
    const faults = await faultsFrom(async (trial) => {
      for (const form of formsOf(trial, { last: false })) await fillInWrongly(trial, form);
    });
    expect({ ...faults, ...(await faultsFrom(({ role }) => crawl(prober, role))) }).toEqual({});
    await shop.runJobs();
  });

  it('from forms that finish or delete something, and from posts without their fields', async () => {
    const faults = await faultsFrom(async (trial) => {
      const posts = prober.routes.filter((route) => route.method === 'post' && trial.role.covers(route));
      const postAll = async (last: boolean) => {
        const chosen = posts.filter(({ pattern }) => ENDS_SOMETHING.test(pattern) === last);
        for (const route of chosen) await postNothing(trial, trial.survey, route);
      };
      // The parts of a thing go before the thing, and an account or the demo goes last.
      const depth = ({ action }: Form) => (/privacy|demo/.test(action) ? 0 : action.split('/').length);
      await postAll(false);
      await surveyAgain(trial);
      for (const form of formsOf(trial, { last: true }).sort((a, b) => depth(b) - depth(a)))
        await fillInWrongly(trial, form);
      await postAll(true);
    });
    expect(faults).toEqual({});
    await shop.runJobs();
  });

  it('and were let into every route, but for the one that makes the first owner', () => {
    const missed = prober.routes.filter((route) => !prober.reached.has(route));
    expect(missed.map(({ method, pattern }) => `${method} ${pattern}`)).toEqual([
      'get /admin/setup',
      'post /admin/setup',
    ]);
  });
});
