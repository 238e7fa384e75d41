import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { listAddresses } from '../../../src/repositories/customers/addresses.js';
import { setEmail } from '../../../src/repositories/customers/customers.js';
import { ADDRESS, addCustomer, PASSWORD, signedInCustomer, signIn } from '../../support/customers.js';
import { lines } from '../../support/listing-page.js';
import { openForOrders, orderOn, passTime, reachReview } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Page, Visitor } from '../../support/visitor.js';

const shop = useShop();
let made = 0;

beforeAll(async () => {
  await openForOrders(shop);
  await shop.db.run(sql`INSERT INTO discounts (code, kind, value) VALUES ('ONE', 'amount', 100)`);
});

async function withHat(visitor = shop.visitor(), { quantity = 1, stock = null as number | null } = {}) {
  const hat = await addProduct(shop, { name: `Hat ${++made}`, variants: [{ stock }] });
  return { hat, visitor, cart: await visitor.post(`/cart/add/${hat.slug}`, { quantity }) };
}

const CHOICES = { note: 'Ring twice', gateway: 'cash-on-delivery' };
const choicesOn = ({ $ }: Page) => ({
  note: $('[name=note]').val(),
  gateway: $('[name=gateway][checked]').val(),
});

describe('a note and a way to pay', () => {
  it('outlast applying a code, a wrong code, and removing one', async () => {
    const { visitor } = await withHat();
    const wrong = await visitor.submit(await reachReview(visitor), '#discount button', {
      ...CHOICES,
      code: 'NONE',
    });
    expect([wrong.status, choicesOn(wrong), wrong.$('[name=code]').val()]).toEqual([422, CHOICES, 'NONE']);
    const applied = await visitor.submit(wrong, '#discount button', { code: 'one' });
    expect([applied.$('#discount .badge').text(), choicesOn(applied)]).toEqual(['ONE', CHOICES]);
    const removed = await visitor.submit(applied, '#discount button', { note: 'Ring thrice' });
    expect([removed.$('#discount .badge').length, choicesOn(removed).note]).toEqual([0, 'Ring thrice']);
  });

  it('outlast being sent back to the cart for stock', async () => {
    const { visitor, hat } = await withHat(undefined, { quantity: 2, stock: 2 });
    const review = await reachReview(visitor);
    await shop.db.run(sql`UPDATE variants SET stock = 1 WHERE id = ${hat.variantId}`);
    const cart = await visitor.submit(review, '#place-order', CHOICES);
    await visitor.submit(cart, '[name=quantity]', { quantity: 1 });
    expect(choicesOn(await visitor.get('/checkout/review'))).toEqual(CHOICES);
  });
});

describe('a code that is typed but not applied', () => {
  it('is applied before anything is ordered', async () => {
    const { visitor } = await withHat();
    const page = await visitor.submit(await reachReview(visitor), '#place-order', {
      ...CHOICES,
      code: 'ONE',
    });
    expect([page.path, page.text]).toEqual(['/checkout/review', expect.stringContaining('We have applied')]);
    const order = await orderOn(shop, await visitor.submit(page, '#place-order'));
    expect(order).toMatchObject({ discountCode: 'ONE', note: CHOICES.note });
  });
});

describe('signing in during the checkout', () => {
  it('keeps the address, the code, the note and the way to pay', async () => {
    const { visitor } = await withHat();
    await visitor.submit(await reachReview(visitor), '#discount button', { ...CHOICES, code: 'ONE' });
    await signIn(visitor, (await addCustomer(shop)).email);
    const review = await visitor.get('/checkout/review');
    expect([review.path, review.$('#discount .badge').text(), choicesOn(review)]).toEqual([
      '/checkout/review',
      'ONE',
      CHOICES,
    ]);
    expect(review.text).toContain(ADDRESS.line1);
  });

  it('passes nothing on from another customer', async () => {
    const { visitor } = await withHat((await signedInCustomer(shop)).visitor);
    const _csrf = String((await reachReview(visitor)).$('[name=_csrf]').val());
    await visitor.post('/account/sign-in', {
      _csrf,
      email: (await addCustomer(shop)).email,
      password: PASSWORD,
    });
    await withHat(visitor);
    expect((await visitor.get('/checkout')).html).not.toContain(ADDRESS.line1);
  });
});

describe('a customer who has begun to check out', () => {
  async function begun(fields = {}) {
    const customer = await signedInCustomer(shop);
    await withHat(customer.visitor);
    await reachReview(customer.visitor, { email: customer.email, remember: 'on', ...fields });
    const [saved] = await listAddresses(shop.db, customer.id);
    return { ...customer, path: `/account/addresses/${saved?.id}` };
  }

  it('is offered their new e-mail address and their edited address', async () => {
    const { visitor, id, path } = await begun();
    await setEmail(shop.db, id, `moved-${id}@example.com`, true);
    await visitor.submit(await visitor.get(path), '#address', { line1: '1 New Street' });
    const { text } = await visitor.get('/checkout/review');
    expect(text).toContain(`moved-${id}@example.com`);
    expect(text).toContain('1 New Street');
  });

  it('is asked again for an address that they have deleted', async () => {
    const { visitor, path } = await begun();
    await visitor.submit(await visitor.get('/account/addresses'), `[action="${path}/delete"]`);
    const page = await visitor.get('/checkout/review');
    expect([page.path, page.html.includes(ADDRESS.line1)]).toEqual(['/checkout/address', false]);
  });

  it('keeps an e-mail address that they typed for this order', async () => {
    const { visitor, id } = await begun({ email: 'typed@example.com' });
    await setEmail(shop.db, id, `moved-${id}@example.com`, true);
    expect((await visitor.get('/checkout/review')).text).toContain('typed@example.com');
  });
});

describe('a quantity that is typed in the cart', () => {
  it('goes into the checkout', async () => {
    const { visitor, hat, cart } = await withHat();
    const page = await visitor.submit(cart, '[formaction="/cart/check-out"]', { quantity: 3 });
    expect([page.path, lines(await visitor.get('/cart'))]).toEqual(['/checkout/address', [[hat.slug, 3]]]);
  });

  it('is said to be too many before the checkout begins', async () => {
    const { visitor, cart } = await withHat(undefined, { stock: 2 });
    const page = await visitor.submit(cart, '[formaction="/cart/check-out"]', { quantity: 3 });
    expect([page.path, page.text]).toEqual(['/cart', expect.stringContaining('your cart holds 2')]);
  });

  it('outlasts removing another line, and leaves alone what another tab changed', async () => {
    const { visitor, hat: typed } = await withHat();
    const { hat: untouched } = await withHat(visitor);
    const { hat: removed, cart } = await withHat(visitor);
    await visitor.post(`/cart/add/${untouched.slug}`);
    const page = await visitor.submit(cart, `[data-line=${removed.slug}] [formaction$=remove]`, {
      quantity: [4, 1, 1],
    });
    expect(lines(page)).toEqual([
      [typed.slug, 4],
      [untouched.slug, 2],
    ]);
  });
});

describe('an unpaid order', () => {
  async function declined(visitor: Visitor, first?: Page) {
    const gateway = await visitor.submit(await reachReview(visitor, {}, first), '#place-order');
    return visitor.submit(gateway, '[value=decline]');
  }

  it('from Buy now is linked from the cart, also after signing in, and from nobody else’s', async () => {
    const hat = await addProduct(shop, { name: `Hat ${++made}`, variants: [{ stock: 1 }] });
    const visitor = shop.visitor();
    const { path } = await declined(visitor, await visitor.post(`/checkout/buy-now/${hat.slug}`));
    const links = async (whose: Visitor) => (await whose.get('/cart')).$(`a[href="${path}"]`).length;
    expect([await links(visitor), await links((await withHat()).visitor)]).toEqual([1, 0]);
    await signIn(visitor, (await addCustomer(shop)).email);
    expect(await links(visitor)).toBe(1);
  });

  it('asks before it is cancelled, and then adds its units to those in the cart', async () => {
    const { visitor, hat } = await withHat(undefined, { quantity: 5 });
    const order = await declined(visitor);
    await visitor.post(`/cart/add/${hat.slug}`);
    expect(order.$('details:not([open]) #withdraw').text()).toMatch(/Cancel order \d+\?/);
    expect(lines(await visitor.submit(order, '#withdraw'))).toEqual([[hat.slug, 6]]);
  });

  it.each([
    [1, 6],
    [5, 5],
  ])('of 5 that expires beside %i in the cart leaves %i', async (added, held) => {
    const { visitor, hat } = await withHat(undefined, { quantity: 5 });
    await declined(visitor);
    await visitor.post(`/cart/add/${hat.slug}`, { quantity: added });
    await passTime(shop, 61);
    expect(lines(await visitor.get('/cart'))).toEqual([[hat.slug, held]]);
  });
});
