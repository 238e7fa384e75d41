import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { signedInCustomer, signIn } from '../support/customers.js';
import { lines } from '../support/listing-page.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();

async function cartWith(name: string, { stock = null as number | null, quantity = 1 } = {}) {
  const product = await addProduct(shop, { name, variants: [{ stock }] });
  const visitor = shop.visitor();
  return { ...product, visitor, page: await visitor.post(`/cart/add/${product.slug}`, { quantity }) };
}

describe("a guest's cart", () => {
  it('adds up, shows in the header and outlasts the browser', async () => {
    const { visitor } = await cartWith('Bowler', { quantity: 2 });
    const page = await visitor.post('/cart/add/bowler');
    expect(lines(page)).toEqual([['bowler', 3]]);
    expect(page.$('.subtotal').text()).toContain('$30.00');
    expect((await visitor.get('/')).$('.cart-count').text()).toBe('3');
    const { headers } = await shop.visitor().agent.post('/cart/add/bowler');
    expect(String(headers['set-cookie'])).toMatch(/shopper=[^;]+; Path=\/; Expires=/);
  });

  it('counts every one of several clicks at once', async () => {
    const { visitor } = await cartWith('Boater');
    await Promise.all([1, 2, 3, 4].map(() => visitor.post('/cart/add/boater')));
    expect(lines(await visitor.get('/cart'))).toEqual([['boater', 5]]);
  });

  it('changes a quantity, and removes the line at zero', async () => {
    const { visitor, page } = await cartWith('Fez');
    expect(lines(await visitor.submit(page, '[name=quantity]', { quantity: 4 }))).toEqual([['fez', 4]]);
    expect((await visitor.submit(page, '[name=quantity]', { quantity: 0 })).text).toContain(
      'Your cart is empty',
    );
  });

  it.each(['-1', '1.5', '1000000', 'two'])('answers the quantity %s with a message', async (quantity) => {
    const { visitor, page } = await cartWith('Beret');
    expect((await visitor.post('/cart/add/beret', { quantity })).text).toContain('must be a whole number');
    const after = await visitor.submit(page, '[name=quantity]', { quantity });
    expect(after.text).toContain('must be a whole number');
    expect(lines(after)).toEqual([['beret', 1]]);
  });

  it('saves a line for later and moves it back', async () => {
    const { visitor, page } = await cartWith('Trilby', { quantity: 2 });
    const saved = await visitor.submit(page, '[action$="/save"]');
    expect([lines(saved), saved.$('.cart-count').length]).toEqual([[], 0]);
    await visitor.post('/cart/add/trilby');
    expect(lines(await visitor.submit(saved, '[action$="/move-back"]'))).toEqual([['trilby', 3]]);
  });

  it('leads back to the last listing, with its filters and page', async () => {
    const { visitor } = await cartWith('Cloche');
    const listing = await visitor.get('/products/filter/availability/in-stock?page=1');
    const cart = await visitor.submit(listing, '[data-product=cloche] form');
    expect(cart.$('a:contains("Continue shopping")').attr('href')).toBe(listing.path);
  });

  it('is closed to other shoppers and other sites', async () => {
    const { visitor, page } = await cartWith('Homburg');
    const stranger = (await cartWith('Panama')).visitor;
    for (const action of ['/save', '/remove']) await stranger.submit(page, `[action$="${action}"]`);
    await stranger.submit(page, '[name=quantity]', { quantity: 9 });
    for (const headers of [{ Origin: 'https://other.example' }, { 'Sec-Fetch-Site': 'cross-site' }]) {
      expect((await visitor.post('/cart/add/homburg', {}, headers)).status).toBe(403);
    }
    expect(lines(await visitor.get('/cart'))).toEqual([['homburg', 1]]);
  });
});

describe('a product with several variants', () => {
  it('needs one of its own to be chosen', async () => {
    const other = await addProduct(shop, { name: 'Other' });
    const variants = [{ options: ['S'] }, { options: ['M'], price: 2000 }];
    const { variantIds } = await addProduct(shop, { name: 'Cape', optionNames: ['Size'], variants });
    const visitor = shop.visitor();
    for (const variant of [undefined, other.variantId, 'x']) {
      expect((await visitor.post('/cart/add/cape', { variant })).text).toContain('Choose one of the options');
    }
    expect((await visitor.post('/cart/add/cape', { variant: variantIds[1] })).$('.line').text()).toMatch(
      /M\s+\$20\.00/,
    );
  });
});

describe('a product that changes while its page is open', () => {
  it('is added from its former address', async () => {
    const { slug } = await addProduct(shop, { name: 'Kepi' });
    await shop.db.run(sql`UPDATE products SET slug = 'french-kepi' WHERE slug = ${slug}`);
    expect(lines(await shop.visitor().post('/cart/add/kepi'))).toEqual([['french-kepi', 1]]);
  });

  it('is said to be gone once it is withdrawn', async () => {
    await addProduct(shop, { name: 'Shako', published: false });
    expect((await shop.visitor().post('/cart/add/shako')).text).toContain('no longer available');
  });
});

describe('a product that changes while it is in a cart', () => {
  it('is charged at the new price, and says so', async () => {
    const { visitor, variantId } = await cartWith('Turban');
    await shop.db.run(sql`UPDATE variants SET price = 1200 WHERE id = ${variantId}`);
    expect((await visitor.get('/cart')).text).toMatch(
      /changed from \$10\.00 to \$12\.00.*Subtotal, 1 item \$12\.00/,
    );
  });

  it('holds up checkout when too few are left', async () => {
    const { visitor, variantId, page } = await cartWith('Mitre', { stock: 3, quantity: 5 });
    expect(page.text).toContain('so your cart holds 3');
    await shop.db.run(sql`UPDATE variants SET stock = 2 WHERE id = ${variantId}`);
    const short = await visitor.get('/cart');
    expect(short.text).toContain('Only 2 left');
    expect(short.$('[href="/checkout"]')).toHaveLength(0);
  });

  it.each([
    ['Unpublished', (id: number) => sql`UPDATE products SET published = false WHERE id = ${id}`],
    ['Deleted', (id: number) => sql`DELETE FROM products WHERE id = ${id}`],
  ])('is named and left out once %s', async (name, withdraw) => {
    const { visitor, id } = await cartWith(name);
    await shop.db.run(withdraw(id));
    const page = await visitor.get('/cart');
    expect(page.text).toContain(`${name} is no longer available`);
    expect([lines(page), page.$('.cart-count').length]).toEqual([[], 0]);
    expect((await visitor.submit(page, '.withdrawn form')).$('.withdrawn')).toHaveLength(0);
  });
});

describe('two carts holding the last unit', () => {
  it('merge at sign-in with a quantity of 1, and the shopper is told', async () => {
    const { visitor } = await cartWith('Tricorn', { stock: 1 });
    await visitor.post(`/cart/add/${(await addProduct(shop, { name: 'Feather' })).slug}`);
    const customer = await signedInCustomer(shop);
    await customer.visitor.post('/cart/add/tricorn');
    expect((await signIn(visitor, customer.email)).text).toContain('No more of Tricorn is available');
    expect(lines(await visitor.get('/cart')).sort()).toEqual([
      ['feather', 1],
      ['tricorn', 1],
    ]);
  });
});
