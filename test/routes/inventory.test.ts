import sql from 'sql-template-tag';
import { beforeEach, describe, expect, it } from 'vitest';
import { insertAlert } from '../../src/repositories/inventory/stock-alerts.js';
import { cancelOrder } from '../../src/services/orders/staff-actions.js';
import { signedInAdmin } from '../support/admin.js';
import { signedInCustomer } from '../support/customers.js';
import { linkIn, queuedMail } from '../support/mail.js';
import { openForOrders, placeTestOrder, staffNamed } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();
beforeEach(() => shop.db.run(sql`DELETE FROM rate_limits`));

const soldOut = (name: string) => addProduct(shop, { name, variants: [{ stock: 0 }] });
const setStock = (id: number, stock: number | null) =>
  shop.db.run(sql`UPDATE variants SET stock = ${stock} WHERE id = ${id}`);

async function subscribe(slug: string, email: string, fields = {}) {
  const visitor = shop.visitor();
  return visitor.submit(await visitor.get(`/products/${slug}`), '#alert', {
    name: 'Test Shopper',
    email,
    ...fields,
  });
}

async function subjectsTo(email: string) {
  await shop.runJobs();
  return (await queuedMail(shop, email)).map(({ subject }) => subject);
}

describe('a subscriber', () => {
  it('gets one message, however often they asked and whatever is edited afterwards', async () => {
    const { id, slug, variantId } = await soldOut('Fez');
    await subscribe(slug, 'once@example.com');
    await subscribe(slug, 'ONCE@example.com');
    expect(await subjectsTo('once@example.com')).toEqual([]);
    await setStock(variantId, 3);
    expect(await subjectsTo('once@example.com')).toEqual(['Back in stock: Fez']);
    await shop.db.run(sql`UPDATE products SET description = 'Edited' WHERE id = ${id}`);
    await setStock(variantId, 0);
    await setStock(variantId, 5);
    expect(await subjectsTo('once@example.com')).toHaveLength(1);
  });

  it('chooses any sold-out variant without script, and hears of that one after an import', async () => {
    const sizes = (...stocks: number[]) => ({
      name: 'Bowler',
      optionNames: ['Size'],
      variants: ['S', 'M', 'L'].map((size, at) => ({ options: [size], stock: stocks[at] ?? 0 })),
    });
    const { slug, variantIds } = await addProduct(shop, sizes(2, 0, 0));
    expect((await shop.visitor().get(`/products/${slug}`)).$('#alert option').text()).toBe('ML');
    await subscribe(slug, 'large@example.com', { variant: variantIds[2] });
    await addProduct(shop, sizes(2, 4, 0));
    expect(await subjectsTo('large@example.com')).toEqual([]);
    await addProduct(shop, sizes(2, 4, 1));
    expect(await subjectsTo('large@example.com')).toEqual(['Back in stock: Bowler (L)']);
  });

  it('hears when the order that took the last unit is cancelled', async () => {
    const { slug, variantId } = await addProduct(shop, { name: 'Cloche', variants: [{ stock: 1 }] });
    await openForOrders(shop);
    const order = await placeTestOrder(shop, { lines: [{ variantId }] });
    await subscribe(slug, 'lucky@example.com');
    await cancelOrder(shop.services, { orderId: order.id, actor: staffNamed('Owner') });
    expect(await subjectsTo('lucky@example.com')).toEqual(['Back in stock: Cloche']);
  });

  it('keeps waiting when the units are gone again before the message is written', async () => {
    const { slug, variantId } = await soldOut('Kepi');
    await subscribe(slug, 'late@example.com');
    await setStock(variantId, 1);
    await setStock(variantId, 0);
    expect(await subjectsTo('late@example.com')).toEqual([]);
    await setStock(variantId, null);
    expect(await subjectsTo('late@example.com')).toHaveLength(1);
  });

  it('hears of a draft’s stock only when it is published', async () => {
    const { id, slug, variantId } = await soldOut('Toque');
    await subscribe(slug, 'draft@example.com');
    await shop.db.run(sql`UPDATE products SET published = false WHERE id = ${id}`);
    await setStock(variantId, 1);
    expect(await subjectsTo('draft@example.com')).toEqual([]);
    await shop.db.run(sql`UPDATE products SET published = true WHERE id = ${id}`);
    expect(await subjectsTo('draft@example.com')).toHaveLength(1);
  });

  it('cancels their other alerts from the message', async () => {
    const [first, second] = [await soldOut('Beret'), await soldOut('Bonnet')];
    for (const { slug } of [first, second]) await subscribe(slug, 'leaving@example.com');
    await setStock(first.variantId, 1);
    await shop.runJobs();
    const [mail] = await queuedMail(shop, 'leaving@example.com');
    const link = linkIn(mail, '/unsubscribe');
    expect(mail?.headers['List-Unsubscribe']).toBe(`<${shop.url}${link}>`);
    const visitor = shop.visitor();
    await visitor.submit(await visitor.get(link), '#unsubscribe');
    await setStock(second.variantId, 1);
    expect(await subjectsTo('leaving@example.com')).toHaveLength(1);
  });

  it('with an account cancels there, and is not troubled by a deleted product', async () => {
    const { visitor } = await signedInCustomer(shop);
    const [kept, deleted] = [await soldOut('Busby'), await soldOut('Shako')];
    for (const { slug } of [kept, deleted])
      await visitor.submit(await visitor.get(`/products/${slug}`), '#alert');
    await shop.db.run(sql`DELETE FROM products WHERE id = ${deleted.id}`);
    const list = await visitor.get('/account/alerts');
    expect(list.$('.awaited a').text()).toBe('Busby');
    expect((await visitor.submit(list, '.awaited')).$('.awaited')).toHaveLength(0);
  });
});

describe('a request for an alert', () => {
  it('is told when the stock came back meanwhile', async () => {
    const { slug, variantId } = await addProduct(shop, { name: 'Cap' });
    const page = await shop
      .visitor()
      .post(`/products/${slug}/alert`, { variant: variantId, name: 'Test', email: 'a@example.com' });
    expect(page.text).toContain('it is in stock now');
    expect(page.$('#alert')).toHaveLength(0);
  });

  it('comes back with a bad address or another product’s variant', async () => {
    const [{ slug }, other] = [await soldOut('Mitre'), await soldOut('Turban')];
    const page = await subscribe(slug, 'nobody');
    expect([page.status, page.$('[name=email]').val()]).toEqual([422, 'nobody']);
    expect((await subscribe(slug, 'a@example.com', { variant: other.variantId })).status).toBe(422);
  });

  it('is refused after twenty in a day for one address', async () => {
    const { slug, variantId } = await soldOut('Panama');
    const ask = () =>
      shop
        .visitor()
        .post(`/products/${slug}/alert`, { variant: variantId, name: 'Test', email: 'keen@example.com' });
    for (let asked = 0; asked < 20; asked++) expect((await ask()).status).toBe(200);
    expect((await ask()).status).toBe(429);
  });
});

describe('more subscribers than one batch', () => {
  it('top the admin’s list, and each gets a message', async () => {
    const { variantId } = await soldOut('Crown');
    for (let at = 0; at < 130; at++) {
      await insertAlert(shop.db, {
        variantId,
        customerId: null,
        name: 'Test',
        email: `crowd-${at}@example.com`,
      });
    }
    const { $ } = await (await signedInAdmin(shop)).get('/admin/alerts');
    expect($('tbody tr').first().text()).toMatch(/Crown\s+130/);
    await setStock(variantId, 1);
    await shop.runJobs();
    expect((await queuedMail(shop)).filter(({ recipient }) => recipient.startsWith('crowd-'))).toHaveLength(
      130,
    );
  });
});
