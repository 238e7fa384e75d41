import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { saveAddress } from '../../src/repositories/customers/addresses.js';
import { ADDRESS, signedInCustomer, signIn } from '../support/customers.js';
import { lines } from '../support/listing-page.js';
import { plainPicture } from '../support/pictures.js';
import { addProduct, addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';

const shop = useShop();
beforeAll(() => addProducts(shop, [{ name: 'Bowler' }, { name: 'Fez' }]));

async function sharedList() {
  const owner = await signedInCustomer(shop);
  const addressId = await saveAddress(shop.db, owner.id, ADDRESS);
  let page = await owner.visitor.post('/wishlist/add/bowler', { quantity: 3 });
  page = await owner.visitor.submit(page, '[name=addressId]', { name: 'Birthday', addressId });
  page = await owner.visitor.submit(page, '[action$="/share"]');
  return { owner, page, link: new URL(String(page.$('#share-link').val())).pathname };
}

describe("a guest's list", () => {
  it('raises the quantity when a wish is added again', async () => {
    const visitor = shop.visitor();
    await visitor.post('/wishlist/add/bowler');
    expect(lines(await visitor.post('/wishlist/add/bowler'))).toEqual([['bowler', 2]]);
  });

  it('agrees with its count when a product is unpublished or deleted', async () => {
    const visitor = shop.visitor();
    const [draft, gone] = await addProducts(shop, [{ name: 'Draft' }, { name: 'Gone' }]);
    for (const slug of ['fez', 'draft', 'gone']) await visitor.post(`/wishlist/add/${slug}`);
    await shop.db.run(sql`UPDATE products SET published = false WHERE id = ${draft?.id}`);
    await shop.db.run(sql`DELETE FROM products WHERE id = ${gone?.id}`);
    const page = await visitor.get('/wishlist');
    expect([lines(page), page.text]).toEqual([[['fez', 1]], expect.stringContaining('1 wish ')]);
  });

  it('joins the account at sign-in', async () => {
    const customer = await signedInCustomer(shop);
    await customer.visitor.post('/wishlist/add/bowler');
    const visitor = shop.visitor();
    for (const slug of ['bowler', 'fez']) await visitor.post(`/wishlist/add/${slug}`);
    await signIn(visitor, customer.email);
    expect(lines(await visitor.get('/wishlist')).sort()).toEqual([
      ['bowler', 2],
      ['fez', 1],
    ]);
  });

  it('is never poured into a shared list', async () => {
    const { owner, link } = await sharedList();
    const visitor = shop.visitor();
    await visitor.post('/wishlist/add/fez');
    await signIn(visitor, owner.email);
    expect(lines(await shop.visitor().get(link))).toEqual([['bowler', 3]]);
    expect((await visitor.get('/wishlist')).text).toContain('Wish list (1)');
  });
});

describe('a wish', () => {
  it('takes a priority and a note, and moves to another list', async () => {
    const { visitor } = await signedInCustomer(shop);
    const first = await visitor.post('/wishlist/add/fez');
    const second = await visitor.post('/wishlist/lists', { name: 'Opening night' });
    const edit = await visitor.get(String(first.$('a:contains("Edit or move")').attr('href')));
    const listId = second.path.split('/').at(-1);
    const left = await visitor.submit(edit, '[name=note]', { note: '<b>Red</b>', priority: 'high', listId });
    expect(lines(left)).toEqual([]);
    expect((await visitor.get(second.path)).text).toMatch(/Fez.*Most wanted.*<b>Red<\/b>/);
    expect((await visitor.post('/wishlist/lists', { name: 'opening NIGHT' })).text).toContain(
      'already have a list',
    );
  });

  it('is remembered by the cart line that it becomes', async () => {
    const { variantId } = await addProduct(shop, { name: 'Crown' });
    const visitor = shop.visitor();
    const list = await visitor.post('/wishlist/add/crown', { quantity: 2 });
    expect(lines(await visitor.submit(list, '[action$="/cart"]'))).toEqual([['crown', 2]]);
    expect(
      await shop.db.rows(
        sql`SELECT w.variant_id FROM cart_lines JOIN wishes w ON w.id = wish_id WHERE w.variant_id = ${variantId}`,
      ),
    ).toHaveLength(1);
  });
});

describe('a wish from elsewhere', () => {
  const wish = { title: 'Steamer trunk', price: '120,50', quantity: '1', priority: 'normal' };

  it('shows its link, price and picture', async () => {
    const visitor = shop.visitor();
    await visitor.agent
      .post('/wishlist/elsewhere')
      .field({ ...wish, link: 'https://www.trunks.example/a' })
      .attach('picture', await plainPicture().png().toBuffer(), 'trunk.png')
      .expect(303);
    const page = await visitor.get('/wishlist');
    expect(page.text).toMatch(/Steamer trunk trunks\.example \$120\.50/);
    await visitor.agent.get(String(page.$('.line img').attr('src'))).expect(200);
  });

  it('comes back as typed when its link is not http', async () => {
    const page = await shop.visitor().post('/wishlist/elsewhere', { ...wish, link: 'javascript:alert(1)' });
    expect([page.status, page.$('[name=title]').val()]).toEqual([422, 'Steamer trunk']);
    expect(page.$('#field-link-note').text()).toContain('starts with https://');
  });
});

describe('a shared list', () => {
  it('shows what is still wanted, and nothing of its owner', async () => {
    const { owner, link } = await sharedList();
    await shop.db.run(sql`
      UPDATE wishes SET bought = 1 WHERE list_id IN (SELECT id FROM wish_lists WHERE customer_id = ${owner.id})`);
    const friend = shop.visitor();
    const page = await friend.get(link);
    expect(lines(page)).toEqual([['bowler', 2]]);
    const cart = await friend.submit(page, '[action$="/cart"]');
    expect(cart.text).toContain('From the wish list “Birthday”');
    for (const secret of [owner.email, ADDRESS.line1, ADDRESS.city])
      expect(page.html + cart.html).not.toContain(secret);
  });

  it('stops opening once revoked, and its gifts stop being gifts', async () => {
    const { owner, page, link } = await sharedList();
    const friend = shop.visitor();
    await friend.submit(await friend.get(link), '[action$="/cart"]');
    await owner.visitor.submit(
      await owner.visitor.submit(page, '[action$="/unshare"]'),
      '[action$="/share"]',
    );
    expect((await friend.get(link)).status).toBe(404);
    expect((await friend.get('/cart')).text).not.toContain('Birthday');
  });
});

describe("another customer's ids", () => {
  it('reach no list, wish or address', async () => {
    const { owner, page } = await sharedList();
    const list = String(page.$('[action$="/unshare"]').attr('action')).replace('/unshare', '');
    const wish = String(page.$('a:contains("Edit or move")').attr('href'));
    const { visitor, id } = await signedInCustomer(shop);
    const own = await visitor.post('/wishlist/add/fez');
    const changes = { name: 'Mine', quantity: 9, priority: 'low', listId: list.split('/').at(-1) };

    for (const path of [list, wish]) expect((await visitor.get(path)).status, path).toBe(404);
    for (const path of [
      list,
      `${list}/share`,
      `${list}/unshare`,
      `${list}/delete`,
      wish,
      `${wish}/remove`,
      `${wish}/cart`,
    ]) {
      expect((await visitor.post(path, changes)).status, path).toBe(404);
    }
    await visitor.post(String(own.$('a:contains("Edit or move")').attr('href')), changes);
    await visitor.submit(own, '[name=addressId]', { addressId: String(page.$('[name=addressId]').val()) });
    expect(lines(await owner.visitor.get(list))).toEqual([['bowler', 3]]);
    expect(await shop.db.rows(sql`SELECT address_id FROM wish_lists WHERE customer_id = ${id}`)).toEqual([
      { addressId: null },
    ]);
  });
});
