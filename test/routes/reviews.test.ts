import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { reviewSettings } from '../../src/domain/reviews.js';
import { insertReview } from '../../src/repositories/reviews/reviews.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { installDemo } from '../../src/services/demo/install.js';
import { removeDemo } from '../../src/services/demo/remove.js';
import { signedInAdmin } from '../support/admin.js';
import { signedInCustomer } from '../support/customers.js';
import { openForOrders, placeTestOrder } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';
import type { Visitor } from '../support/visitor.js';

const shop = useShop();
let admin: Visitor;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});
beforeEach(() => saveSettings(shop.db, reviewSettings, { allowGuests: false, hold: 'text' }));

async function review(visitor: Visitor, slug: string, fields: Record<string, string | number>) {
  return visitor.submit(await visitor.get(`/products/${slug}/review`), '#review', fields);
}

async function shown(slug: string, query = '') {
  const { $ } = await shop.visitor().get(`/products/${slug}${query}`);
  return { $, text: $('#reviews').text().replace(/\s+/g, ' ') };
}

async function decide(search: string, status: 'published' | 'hidden') {
  return admin.submit(await admin.get(`/admin/reviews?q=${search}`), `button[value=${status}]`);
}

async function rated(name: string, ratings: number[]) {
  const product = await addProduct(shop, { name });
  const common = { customerId: null, authorName: 'Guest', status: 'published', verified: false } as const;
  await Promise.all(
    ratings.map((rating, at) =>
      insertReview(
        shop.db,
        { kind: 'product', id: product.id },
        { ...common, rating, email: `${at}@example.com`, body: `Gave ${rating}` },
      ),
    ),
  );
  return product;
}

describe('a product without reviews', () => {
  it('invites the first, and sets no cookie', async () => {
    const { slug } = await addProduct(shop, { name: 'Fez' });
    const page = await shop.visitor().get(`/products/${slug}`);
    expect(page.$('#reviews').text()).toContain('Be the first');
    expect(page.$('.star-picker a')).toHaveLength(5);
    expect(page.headers['set-cookie']).toBeUndefined();
  });
});

describe('a customer’s review', () => {
  it('of stars alone counts at once, and a second replaces it', async () => {
    const { slug } = await addProduct(shop, { name: 'Beret' });
    const { visitor } = await signedInCustomer(shop);
    await visitor.submit(await visitor.get(`/products/${slug}/review?rating=2`), '#review');
    expect((await shown(slug)).text).toContain('Reviews 2 1 rating');
    await review(visitor, slug, { rating: 5 });
    expect((await shown(slug)).text).toContain('Reviews 5 1 rating');
  });

  it('with words waits for the owner, stays text, and waits again when reworded', async () => {
    const { slug } = await addProduct(shop, { name: 'Bonnet' });
    const { visitor } = await signedInCustomer(shop);
    expect((await review(visitor, slug, { rating: 4, body: '<b>Snug</b>' })).text).toContain(
      'once the shop has read it',
    );
    expect((await shown(slug)).text).toContain('No reviews yet');
    await decide('Bonnet', 'published');
    await review(visitor, slug, { rating: 3 });
    expect((await shown(slug)).$('.review-body').text()).toBe('<b>Snug</b>');
    await review(visitor, slug, { body: 'Reworded' });
    expect((await shown(slug)).text).toContain('No reviews yet');
  });

  it('is marked as verified when saved after buying', async () => {
    const { slug, variantId } = await addProduct(shop, { name: 'Cloche' });
    const { id, visitor } = await signedInCustomer(shop);
    await review(visitor, slug, { rating: 4 });
    expect((await shown(slug)).text).not.toContain('Verified buyer');
    await openForOrders(shop);
    await placeTestOrder(shop, { lines: [{ variantId }], customerId: id });
    await review(visitor, slug, { rating: 5 });
    expect((await shown(slug)).text).toContain('Verified buyer');
  });

  it('is not published when it changed after the owner read it', async () => {
    const { slug } = await addProduct(shop, { name: 'Turban' });
    const { visitor } = await signedInCustomer(shop);
    await review(visitor, slug, { rating: 4, body: 'Harmless' });
    const queue = await admin.get('/admin/reviews?q=Turban');
    await review(visitor, slug, { body: 'Swapped' });
    expect((await admin.submit(queue, 'button[value=published]')).text).toContain('Read it again');
    expect((await shown(slug)).text).not.toContain('Swapped');
  });

  it('does not come back by an edit once hidden', async () => {
    await saveSettings(shop.db, reviewSettings, { hold: 'none' });
    const { slug } = await addProduct(shop, { name: 'Kepi' });
    const { visitor } = await signedInCustomer(shop);
    await review(visitor, slug, { rating: 1, body: 'Rude' });
    expect((await shown(slug)).text).toContain('Rude');
    await decide('Kepi', 'hidden');
    await review(visitor, slug, { body: 'Ruder' });
    expect((await shown(slug)).text).toContain('No reviews yet');
  });

  it.each(['', '0', '6', '4.5'])('with the rating "%s" comes back with its words', async (rating) => {
    const { slug } = await addProduct(shop, { name: 'Cap' });
    const page = await review((await signedInCustomer(shop)).visitor, slug, {
      rating,
      body: 'Typed with care',
    });
    expect([page.status, page.$('textarea').val()]).toEqual([422, 'Typed with care']);
  });

  it('is edited and deleted in the account, though the product is unpublished', async () => {
    const { id, slug } = await addProduct(shop, { name: 'Toque' });
    const { visitor } = await signedInCustomer(shop);
    await review(visitor, slug, { rating: 4 });
    await shop.db.run(sql`UPDATE products SET published = false WHERE id = ${id}`);
    const form = await visitor.get(
      String((await visitor.get('/account/reviews')).$('.own-review a').attr('href')),
    );
    const list = await visitor.submit(form, '#review', { body: 'Afterthought' });
    expect(list.text).toMatch(/Toque.*Afterthought/);
    expect((await visitor.submit(list, '.own-review form')).text).toContain('not reviewed anything');
  });
});

describe('a guest', () => {
  const guest = { rating: 5, authorName: 'Passer-by', email: 'guest@example.com' };

  it('is asked to sign in', async () => {
    const { slug } = await addProduct(shop, { name: 'Shako' });
    expect((await shop.visitor().post(`/products/${slug}/review`, guest)).path).toContain('/account/sign-in');
  });

  it('once allowed, gives one review for each address, which waits and never shows it', async () => {
    await admin.submit(await admin.get('/admin/reviews/settings'), '#review-settings', {
      allowGuests: 'on',
      hold: 'none',
    });
    const { slug } = await addProduct(shop, { name: 'Busby' });
    expect((await review(shop.visitor(), slug, { ...guest, email: '' })).status).toBe(422);
    await review(shop.visitor(), slug, guest);
    await review(shop.visitor(), slug, { ...guest, rating: 1 });
    expect((await shown(slug)).text).toContain('No reviews yet');
    await decide('Busby', 'published');
    const { $, text } = await shown(slug);
    expect(text).toMatch(/Reviews 5 1 rating.*Passer-by/);
    expect($.html()).not.toContain(guest.email);
  });
});

describe('many reviews, written at once', () => {
  let slug: string;
  beforeAll(async () => {
    ({ slug } = await rated('Stetson', [...Array(9).fill(5), 4, 4, 1]));
  });

  it('add up on the product page and its card', async () => {
    expect((await shown(slug)).text).toContain(
      '4.5 12 ratings 5 stars 9 4 stars 2 3 stars 0 2 stars 0 1 star 1',
    );
    const { $ } = await shop.visitor().get('/products/filter/rating/4-and-up');
    expect($('[data-product=stetson] .rating').text()).toContain('(12)');
  });

  it('are paged, sorted and filtered', async () => {
    const bodies = async (query: string) => (await shown(slug, query)).$('.review-body').text();
    expect((await shown(slug)).$('.review')).toHaveLength(10);
    expect(await bodies('?order=highest&page=2')).toBe('Gave 4Gave 1');
    expect(await bodies('?order=highest&page=999')).toBe('Gave 4Gave 1');
    expect(await bodies('?order=lowest')).toMatch(/^Gave 1Gave 4/);
    expect(await bodies('?stars=4')).toBe('Gave 4Gave 4');
  });
});

describe('the owner', () => {
  it('replies under a review, and deletes it', async () => {
    const { slug } = await rated('Sombrero', [2]);
    const list = await admin.get('/admin/reviews?q=Sombrero');
    const page = await admin.get(String(list.$('.own-review a.button').attr('href')));
    await admin.submit(page, '#reply', { reply: 'Sorry to hear it.' });
    expect((await shown(slug)).text).toContain('Reply from Haberdash Sorry to hear it.');
    await admin.submit(await admin.get(`${page.path}/delete`), 'main form');
    expect((await shown(slug)).text).toContain('No reviews yet');
  });

  it('switches a product’s reviews off everywhere, and on again', async () => {
    const { id, slug } = await rated('Mitre', [5]);
    await shop.db.run(sql`UPDATE products SET reviews_enabled = false WHERE id = ${id}`);
    expect((await shown(slug)).text).toBe('');
    expect((await shop.visitor().get('/products')).$('[data-product=mitre] .rating')).toHaveLength(0);
    const { visitor } = await signedInCustomer(shop);
    expect((await visitor.post(`/products/${slug}/review`, { rating: 1, authorName: 'Test' })).status).toBe(
      403,
    );
    await shop.db.run(sql`UPDATE products SET reviews_enabled = true WHERE id = ${id}`);
    expect((await shown(slug)).text).toContain('1 rating');
  });

  it('deletes a product together with its reviews', async () => {
    const { id } = await rated('Tricorne', [5, 3]);
    await shop.db.run(sql`DELETE FROM products WHERE id = ${id}`);
    expect((await admin.get('/admin/reviews?q=Tricorne')).text).toContain('Nothing matches');
  });
});

describe('a content page', () => {
  it('takes comments only while they are switched on', async () => {
    await shop.db.run(sql`INSERT INTO pages (slug, title, comments_enabled) VALUES ('diary', 'Diary', true)`);
    const { visitor } = await signedInCustomer(shop);
    const page = await visitor.get('/pages/diary');
    for (const body of ['First', 'Second']) {
      await visitor.submit(page, '#review', { body });
      await decide('Diary', 'published');
    }
    expect((await shop.visitor().get('/pages/diary')).text).toMatch(/Second.*First.*Sign in to comment/);
    await shop.db.run(sql`UPDATE pages SET comments_enabled = false`);
    expect((await visitor.get('/pages/diary')).$('#reviews')).toHaveLength(0);
    expect((await visitor.submit(page, '#review', { body: 'Third' })).status).toBe(403);
  });
});

describe('the demo’s reviews', () => {
  const demo = useShop();

  it('are shown as samples, and go with the demo though their product stays', async () => {
    await installDemo(demo.services);
    expect((await demo.visitor().get('/products/opera-cloak')).$('.review .badge').text()).toBe(
      'Sample review'.repeat(2),
    );
    await demo.db.run(sql`UPDATE products SET summary = 'Mine now' WHERE slug = 'opera-cloak'`);
    await removeDemo(demo);
    expect((await demo.visitor().get('/products/opera-cloak')).text).toContain('No reviews yet');
  });
});
