import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { saveAddress } from '../../src/repositories/customers/addresses.js';
import { ADDRESS, addCustomer, signedInCustomer, signIn } from '../support/customers.js';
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

  it('can be corrected, and keeps its picture until that is replaced or removed', async () => {
    const visitor = shop.visitor();
    const upload = async (path: string, width: number) =>
      visitor.follow(
        path,
        await visitor.agent
          .post(path)
          .field(wish)
          .attach('picture', await plainPicture().resize(width, 50).png().toBuffer(), 'trunk.png'),
      );
    const first = await upload('/wishlist/elsewhere', 60);
    const editPath = String(first.$('a:contains("Edit or move")').attr('href'));
    const edit = await visitor.get(editPath);
    expect(edit.$('[name=price]').val()).toBe('120.50');

    const refused = await visitor.submit(edit, '[name=title]', { title: 'Hat box', price: 'dear' });
    expect([refused.status, refused.$('[name=title]').val()]).toEqual([422, 'Hat box']);
    const saved = await visitor.submit(refused, '[name=title]', {
      price: '9',
      link: 'https://boxes.example/',
    });
    expect(saved.text).toMatch(/Hat box boxes\.example \$9\.00/);
    expect(saved.$('.line img').attr('src')).toBe(first.$('.line img').attr('src'));

    const replaced = await upload(String(edit.$('main form').attr('action')), 90);
    expect(replaced.$('.line img').attr('src')).not.toBe(first.$('.line img').attr('src'));
    const bare = await visitor.submit(await visitor.get(editPath), '[name=title]', { removePicture: 'on' });
    expect(bare.$('.line img')).toHaveLength(0);
  });

  async function sharedTrunk() {
    const { owner, link } = await sharedList();
    const page = await owner.visitor.post('/wishlist/elsewhere', wish);
    return { owner: owner.visitor, page, link };
  }

  it('is marked as bought by one giver, who alone can undo that, even after signing in', async () => {
    const { owner, link } = await sharedTrunk();
    const [giver, other] = [shop.visitor(), shop.visitor()];
    const stale = await other.get(link);
    const marked = await giver.submit(await giver.get(link), '[action$="/bought"]');
    expect(marked.text).toContain('You marked as bought: 1');
    expect((await other.submit(stale, '[action$="/bought"]')).text).toContain('had already been marked');
    expect((await other.submit(marked, '[action$="/not-bought"]')).text).not.toContain('Steamer trunk');
    expect((await owner.get('/wishlist')).text).toContain('Marked as bought: 1');

    await signIn(giver, (await addCustomer(shop)).email);
    await giver.submit(await giver.get(link), '[action$="/not-bought"]');
    expect((await other.get(link)).text).toContain('Steamer trunk');
  });

  it('is marked as bought, and as not bought, by its owner', async () => {
    const { owner, page, link } = await sharedTrunk();
    const marked = await owner.submit(page, '[action$="/bought"]');
    expect((await shop.visitor().get(link)).text).not.toContain('Steamer trunk');
    await owner.submit(marked, '[action$="/not-bought"]');
    expect((await shop.visitor().get(link)).text).toContain('Steamer trunk');
  });

  it('can be marked 30 times an hour from one network', async () => {
    const { owner, link } = await sharedList();
    await owner.visitor.post('/wishlist/elsewhere', { ...wish, quantity: 99 });
    const giver = shop.visitor();
    const action = String((await giver.get(link)).$('[action$="/bought"]').attr('action'));
    await shop.db.run(sql`DELETE FROM rate_limits`);
    for (let press = 0; press < 30; press++) await giver.agent.post(action).expect(303);
    expect((await giver.post(action)).text).toMatch(/Too many attempts.*You marked as bought: 30/);
    await shop.db.run(sql`DELETE FROM rate_limits`);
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

describe('a customer whose first list is shared', () => {
  async function withPrivateList() {
    const { owner, link, page } = await sharedList();
    const { path } = await owner.visitor.post('/wishlist/lists', { name: 'Secret' });
    return { visitor: owner.visitor, link, path, sharedId: page.path.split('/').at(-1) };
  }

  it('chooses a list on the product’s page, and sees which is shared', async () => {
    const { visitor, link, sharedId } = await withPrivateList();
    const product = await visitor.get('/products/fez');
    expect(product.$('[name=listId]').text()).toMatch(/Birthday \(shared\)\s+Secret \(private\)/);
    expect(product.$('[name=listId] [selected]').text()).toBe('Secret (private)');
    await visitor.submit(product, '[formaction^="/wishlist/add"]', { listId: sharedId });
    expect(lines(await shop.visitor().get(link))).toContainEqual(['fez', 1]);
  });

  it('adds to the private list when they do not choose', async () => {
    const { visitor, path } = await withPrivateList();
    const page = await visitor.post('/wishlist/add/fez');
    expect([page.path, lines(page)]).toEqual([path, [['fez', 1]]]);
    expect((await visitor.get('/wishlist/elsewhere')).$('[name=listId] [selected]').text()).toContain(
      'Secret',
    );
  });

  it('does not publish a wish that was meant for a list since deleted', async () => {
    const { visitor, path } = await withPrivateList();
    const product = await visitor.get('/products/fez');
    await visitor.post(`${path}/delete`);
    const page = await visitor.submit(product, '[formaction^="/wishlist/add"]');
    expect([lines(page), page.text]).toEqual([[['fez', 1]], expect.stringContaining('· Private')]);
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
      `${wish}/bought`,
      `${wish}/not-bought`,
      wish.replace('wishes', 'elsewhere'),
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
