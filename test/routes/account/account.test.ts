import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { MAX_SAVED_ADDRESSES } from '../../../src/domain/customers/address.js';
import { listAddresses, saveAddress } from '../../../src/repositories/customers/addresses.js';
import { findCustomer } from '../../../src/repositories/customers/customers.js';
import { listAlertsOf } from '../../../src/repositories/inventory/stock-alerts.js';
import { listReviewsBy } from '../../../src/repositories/reviews/reviews.js';
import { unsubscribeLink } from '../../../src/services/mail/unsubscribe.js';
import { signedInAdmin } from '../../support/admin.js';
import { ADDRESS, addCustomer, PASSWORD, signedInCustomer, signIn } from '../../support/customers.js';
import { openForOrders, placeTestOrder } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();

/** A customer with an order, an address, a review, a stock alert and a cart. */
async function establishedCustomer(productName: string) {
  const customer = await signedInCustomer(shop);
  const { slug, variantIds } = await addProduct(shop, {
    name: productName,
    optionNames: ['Size'],
    variants: [{ options: ['S'], stock: 0 }, { options: ['M'] }],
  });
  const { visitor, email } = customer;
  await openForOrders(shop);
  await placeTestOrder(shop, { lines: [{ variantId: Number(variantIds[1]) }], customerId: customer.id });
  await saveAddress(shop.db, customer.id, ADDRESS);
  await visitor.post(`/products/${slug}/review`, { rating: 4, body: 'Fits well', authorName: 'Test' });
  await visitor.post(`/products/${slug}/alert`, { variant: variantIds[0], name: 'Test', email });
  await visitor.post(`/cart/add/${slug}`, { variant: variantIds[1] });
  return customer;
}

describe('signing in', () => {
  it('leads back to the page that asked for it', async () => {
    const { email } = await addCustomer(shop);
    const visitor = shop.visitor();
    const page = await visitor.submit(await visitor.get('/account/addresses'), '#sign-in', {
      email,
      password: PASSWORD,
    });
    expect(page.path).toBe('/account/addresses');
  });

  it.each(['//elsewhere.example', 'https://elsewhere.example', '/\\elsewhere.example'])(
    'does not lead to %s',
    async (next) => {
      const { email } = await addCustomer(shop);
      const visitor = shop.visitor();
      const page = await visitor.submit(await visitor.get('/account/sign-in'), '#sign-in', {
        email,
        password: PASSWORD,
        next,
      });
      expect(page.path).toBe('/account');
    },
  );

  it('takes the guest’s cart into a session with a new id', async () => {
    const { slug } = await addProduct(shop, { name: 'Beret' });
    const visitor = shop.visitor();
    const added = await visitor.agent.post(`/cart/add/${slug}`);
    const Cookie = String(/shopper=[^;]+/.exec(String(added.headers['set-cookie']))?.[0]);
    await signIn(visitor, (await addCustomer(shop)).email);
    expect((await visitor.get('/cart')).$('[data-line=beret]')).toHaveLength(1);
    expect((await shop.visitor().get('/cart', { Cookie })).$('[data-line]')).toHaveLength(0);
  });

  it('is refused after ten wrong passwords, even with the right one', async () => {
    const { email } = await addCustomer(shop);
    const visitor = shop.visitor();
    for (let tried = 0; tried < 10; tried++) expect((await signIn(visitor, email, 'wrong')).status).toBe(422);
    const page = await signIn(visitor, email);
    expect(page.status).toBe(429);
    expect(page.text).toContain('Try again in 15 min');
  });

  it('needs the form’s token', async () => {
    const { email } = await addCustomer(shop);
    expect((await shop.visitor().post('/account/sign-in', { email, password: PASSWORD })).status).toBe(403);
  });

  it('ends with signing out', async () => {
    const { visitor } = await signedInCustomer(shop);
    await visitor.submit(await visitor.get('/account'), 'form[action="/account/sign-out"]');
    expect((await visitor.get('/account')).path).toContain('/account/sign-in');
  });
});

describe('changing details', () => {
  it('needs the current password', async () => {
    const { id, visitor } = await signedInCustomer(shop);
    const form = await visitor.get('/account/details');
    const refused = await visitor.submit(form, '#details', { name: 'Renamed', currentPassword: 'wrong' });
    expect([refused.status, refused.$('[name=name]').val()]).toEqual([422, 'Renamed']);
    expect((await findCustomer(shop.db, id))?.name).toBe('Test Shopper');
    await visitor.submit(form, '#details', { name: 'Renamed', currentPassword: PASSWORD });
    expect((await findCustomer(shop.db, id))?.name).toBe('Renamed');
  });

  it('to a new password ends the other sign-ins and keeps this one', async () => {
    const { email, visitor } = await signedInCustomer(shop);
    const elsewhere = shop.visitor();
    await signIn(elsewhere, email);
    const changes = { currentPassword: PASSWORD, password: 'a new password' };
    expect((await visitor.submit(await visitor.get('/account/details'), '#password', changes)).path).toBe(
      '/account/details',
    );
    expect((await elsewhere.get('/account')).path).toContain('/account/sign-in');
  });
});

describe('a customer who opted in to marketing', () => {
  it('leaves by a mail program’s post, and not by a look at the link or an altered one', async () => {
    const { id, email, visitor } = await signedInCustomer(shop);
    await visitor.submit(await visitor.get('/account/details'), '#marketing', { marketingOptIn: 'on' });
    const { pathname } = new URL(unsubscribeLink(shop.services, 'marketing', email).url);
    const program = shop.visitor();
    expect((await program.get(pathname)).text).toContain(`Stop sending recommendations to ${email}?`);
    expect((await program.post(`${pathname}x`)).status).toBe(404);
    expect((await program.post(pathname.replace('marketing', 'alerts'))).status).toBe(404);
    expect((await findCustomer(shop.db, id))?.marketingOptIn).toBe(true);
    await program.post(pathname, { 'List-Unsubscribe': 'One-Click' }, { 'Sec-Fetch-Site': 'cross-site' });
    expect((await findCustomer(shop.db, id))?.marketingOptIn).toBe(false);
  });
});

describe('an address book', () => {
  it('adds, edits, reorders and deletes', async () => {
    const { id, visitor } = await signedInCustomer(shop);
    const blank = await visitor.get('/account/addresses/new');
    await visitor.submit(blank, '#address', { ...ADDRESS });
    let book = await visitor.submit(blank, '#address', {
      ...ADDRESS,
      country: 'HK',
      region: '',
      postcode: '',
    });
    book = await visitor.submit(book, '[formaction$="/default"]');
    const form = await visitor.get(String(book.$('.saved-address a').attr('href')));
    book = await visitor.submit(form, '#address', { city: 'Kowloon' });
    expect(await listAddresses(shop.db, id)).toMatchObject([
      { city: 'Kowloon', phone: ADDRESS.phone },
      ADDRESS,
    ]);
    await visitor.submit(book, '.saved-address form');
    expect(await listAddresses(shop.db, id)).toMatchObject([ADDRESS]);
  });

  it('asks for the parts that the country needs', async () => {
    const { visitor } = await signedInCustomer(shop);
    const form = await visitor.get('/account/addresses/new');
    const { $ } = await visitor.submit(form, '#address', {
      ...ADDRESS,
      region: '',
      postcode: ' ',
      phone: 'call me',
    });
    expect(
      $('[aria-invalid]')
        .toArray()
        .map((input) => input.attribs.name),
    ).toEqual(['region', 'postcode', 'phone']);
  });

  it('says when it is full', async () => {
    const { id, visitor } = await signedInCustomer(shop);
    for (let flat = 0; flat < MAX_SAVED_ADDRESSES; flat++)
      await saveAddress(shop.db, id, { ...ADDRESS, line2: `Flat ${flat}` });
    const page = await visitor.submit(await visitor.get('/account/addresses/new'), '#address', {
      ...ADDRESS,
    });
    expect(page.text).toContain('holds 100 addresses');
  });
});

describe('another customer, changing an id', () => {
  it('can read and change no address, review or alert', async () => {
    const owner = await establishedCustomer('Bowler');
    const belongings = () =>
      Promise.all([
        listAddresses(shop.db, owner.id),
        listReviewsBy(shop.db, owner),
        listAlertsOf(shop.db, owner),
      ]);
    const before = await belongings();
    const [address, review, alert] = ['addresses', 'reviews', 'alerts'].map(
      (kind, at) => `/account/${kind}/${before[at]?.[0]?.id}`,
    );
    const { visitor } = await signedInCustomer(shop);
    const _csrf = String((await visitor.get('/account')).$('[name=_csrf]').val());

    for (const path of [`${address}`, `${review}`]) {
      expect((await owner.visitor.get(path)).status).toBe(200);
      expect((await visitor.get(path)).status).toBe(404);
    }
    for (const path of [
      `${address}`,
      `${address}/default`,
      `${address}/delete`,
      `${review}`,
      `${review}/delete`,
      `${alert}/delete`,
    ]) {
      const fields = { ...ADDRESS, city: 'Elsewhere', rating: 1, authorName: 'Other', _csrf };
      expect((await visitor.post(path, fields)).status).toBe(404);
    }
    expect(await belongings()).toEqual(before);
  });
});

describe('a customer’s data', () => {
  it('downloads whole, and without the password', async () => {
    const { visitor, email } = await establishedCustomer('Trilby');
    const { html, headers } = await visitor.get('/account/privacy/download');
    expect(headers['content-disposition']).toContain('attachment');
    expect(JSON.parse(html)).toMatchObject({
      account: { email },
      addresses: [ADDRESS],
      orders: [{ lines: [{ name: 'Trilby' }] }],
      cart: [{ product: 'Trilby' }],
      reviews: [{ body: 'Fits well' }],
      stockAlerts: [{ product: 'Trilby', options: ['S'] }],
    });
    expect(html).not.toMatch(/password|\$2b\$/i);
  });

  it('goes with the account, given the password', async () => {
    const { id, email, visitor } = await establishedCustomer('Homburg');
    const form = await visitor.get('/account/privacy');
    expect((await visitor.submit(form, '#delete-account', { currentPassword: 'wrong' })).status).toBe(422);
    expect((await visitor.submit(form, '#delete-account', { currentPassword: PASSWORD })).text).toContain(
      'is deleted',
    );
    const left = await shop.db.rows(sql`
      SELECT id FROM addresses WHERE customer_id = ${id}
      UNION ALL SELECT id FROM reviews WHERE customer_id = ${id}
      UNION ALL SELECT id FROM stock_alerts WHERE email = ${email}`);
    expect(left).toEqual([]);
    expect((await signIn(visitor, email)).status).toBe(422);
  });

  it('is found, shown and deleted in the admin', async () => {
    const { id, email } = await establishedCustomer('Panama');
    const admin = await signedInAdmin(shop);
    const list = await admin.get(`/admin/customers?q=${email.toUpperCase()}`);
    expect(list.$('tbody tr')).toHaveLength(1);
    const page = await admin.get(String(list.$('tbody a').attr('href')));
    expect(page.text).toMatch(/Panama.*12 Thimble Lane/);
    await admin.submit(page, 'form[action$="/reset-password"]');
    expect((await admin.get(`/admin/outbox?q=${email}`)).text).toContain('Choose a new password');
    await admin.submit(await admin.get(`${page.path}/delete`), 'main form');
    expect(await findCustomer(shop.db, id)).toBeUndefined();
    expect((await admin.get(`/admin/outbox?q=${email}`)).text).toContain('No message matches');
  });
});
