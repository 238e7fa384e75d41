import sql from 'sql-template-tag';
import { signedInAdmin } from '../support/admin.js';
import { ADDRESS, signedInCustomer } from '../support/customers.js';
import { reachReview } from '../support/orders.js';
import type { Route } from '../support/routes.js';
import type { TestShop } from '../support/shop.js';
import type { Visitor } from '../support/visitor.js';
import type { Answer, Probe, Prober } from './prober.js';

export interface Role {
  token: string;
  /** Pages with real ids that no link leads to, or that should come first. */
  entrances: string[];
  covers(route: Route): boolean;
  send(probe: Probe): Promise<Answer>;
}

const isAdmin = ({ pattern }: Route) => pattern.startsWith('/admin');

/** Probes sign out, change passwords and run into rate limits, so all that is put back after each post. */
async function actAs({ db }: TestShop, prober: Prober, visitor: Visitor) {
  const token = String((await visitor.get('/account/privacy')).$('[name=_csrf]').val());
  const cookies = String((await visitor.agent.get('/admin/none')).request.cookies).split(';');
  const kept = await db.one<Record<string, string>>(sql`
    SELECT (SELECT json_agg(s)::text FROM sessions s) AS sessions,
           (SELECT json_agg(s)::text FROM staff s) AS staff,
           (SELECT json_agg(c)::text FROM customers c) AS customers`);
  const putBack = sql`
    WITH limits AS (DELETE FROM rate_limits),
    owners AS (
      UPDATE staff s SET (role, password_hash, session_stamp) = (k.role, k.password_hash, k.session_stamp)
      FROM json_populate_recordset(NULL::staff, ${kept.staff}) k WHERE s.id = k.id AND s <> k
    ),
    shoppers AS (
      UPDATE customers c SET (password_hash, sign_in_key) = (k.password_hash, k.sign_in_key)
      FROM json_populate_recordset(NULL::customers, ${kept.customers}) k WHERE c.id = k.id AND c <> k
    )
    INSERT INTO sessions SELECT * FROM json_populate_recordset(NULL::sessions, ${kept.sessions})
    ON CONFLICT (sid) DO UPDATE SET sess = excluded.sess`;
  async function send(probe: Probe) {
    const answer = await prober.send(cookies, probe);
    if (probe.method === 'post') await db.run(putBack);
    return answer;
  }
  return { token, send };
}

/** Leaves the shopper with an unpaid order, a wish, an alert, a saved item and a cart at its last step. */
async function goShopping(visitor: Visitor) {
  await visitor.post('/cart/add/fez');
  const gateway = await visitor.submit(await reachReview(visitor), '#place-order', { gateway: 'test' });
  const order = String(gateway.$('a[href^="/orders/"]').attr('href'));
  await visitor.post('/wishlist/add/fez');
  const soldOut = await visitor.get('/products/sold-out-hat');
  await visitor.submit(soldOut, '[action*="/alert"]', { name: 'Test Shopper', email: 'alert@example.com' });
  await visitor.submit(await visitor.post('/cart/add/beret'), '[action$="/save"], [formaction$="/save"]');
  await visitor.post('/cart/add/fez');
  await reachReview(visitor);
  const waysBack = ['return', 'cancel'].map((way) => gateway.path.replace(/.*\/(.*)/, `/payments/$1/${way}`));
  return ['/products/fez', soldOut.path, '/cart', order, gateway.path, ...waysBack];
}

export async function guest(shop: TestShop, prober: Prober, entrances: string[]): Promise<Role> {
  const visitor = shop.visitor();
  const own = await goShopping(visitor);
  return {
    entrances: [...own, ...entrances],
    covers: (route) => !isAdmin(route),
    ...(await actAs(shop, prober, visitor)),
  };
}

export async function customer(shop: TestShop, prober: Prober): Promise<Role> {
  const { visitor } = await signedInCustomer(shop);
  for (const name of ['First Address', 'Second Address']) {
    await visitor.submit(await visitor.get('/account/addresses/new'), '[name=line1]', { ...ADDRESS, name });
  }
  const entrances = await goShopping(visitor);
  const review = await visitor.get('/products/beret/review');
  await visitor.submit(review, '[name=rating]', { rating: 4, body: 'It keeps the rain off.' });
  const list = await visitor.post('/wishlist/elsewhere', {
    title: 'Hat stand',
    quantity: 2,
    priority: 'normal',
  });
  await visitor.submit(list, '[action$="/bought"]');
  await visitor.post('/wishlist/lists', { name: 'Birthday', _csrf: review.$('[name=_csrf]').attr('value') });
  return { entrances, covers: (route) => !isAdmin(route), ...(await actAs(shop, prober, visitor)) };
}

export async function owner(shop: TestShop, prober: Prober, entrances: string[]): Promise<Role> {
  return { entrances, covers: isAdmin, ...(await actAs(shop, prober, await signedInAdmin(shop))) };
}
