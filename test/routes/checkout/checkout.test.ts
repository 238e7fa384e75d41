import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { demoSettings } from '../../../src/domain/demo.js';
import { listAddresses } from '../../../src/repositories/customers/addresses.js';
import { addDiscount } from '../../../src/repositories/promotions/discounts.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { addShippingRegion } from '../../../src/repositories/shipping.js';
import { ADDRESS, signedInCustomer } from '../../support/customers.js';
import { linkIn, queuedMail } from '../../support/mail.js';
import {
  approve,
  openForOrders,
  orderOn,
  passTime,
  placeTestOrder,
  reachReview,
  stockOf,
} from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Page, Visitor } from '../../support/visitor.js';

const shop = useShop();
let made = 0;

async function withHatInCart(visitor: Visitor = shop.visitor(), stock = 5) {
  const name = `Hat ${++made}`;
  const hat = { ...(await addProduct(shop, { name, variants: [{ stock }] })), name };
  await visitor.post(`/cart/add/${hat.slug}`, { quantity: 2 });
  return { hat, visitor };
}

function sums({ $ }: Page) {
  return Object.fromEntries(
    $('[data-sum]')
      .toArray()
      .map((cell) => [$(cell).attr('data-sum'), $(cell).text()]),
  );
}

async function cartLines(visitor: Visitor) {
  const { $ } = await visitor.get('/cart');
  return $('[data-line]')
    .toArray()
    .map((line) => `${$(line).attr('data-line')} × ${$(line).attr('data-quantity')}`);
}

describe('a shop that is not set up to sell', () => {
  const unready = useShop();

  it('says so, and keeps the cart', async () => {
    const visitor = unready.visitor();
    await visitor.post(`/cart/add/${(await addProduct(unready, { name: 'Fez' })).slug}`);
    expect((await visitor.get('/checkout')).text).toContain('not taking orders just yet');
    expect(await cartLines(visitor)).toHaveLength(1);
  });
});

describe('a shop that sells', () => {
  beforeAll(async () => {
    await openForOrders(shop);
    const places = [{ country: 'US', state: 'NY' }];
    const methods = [{ name: 'Bicycle', price: 300 }];
    await addShippingRegion(shop.db, {
      name: 'New York',
      taxRate: 88_750,
      taxName: 'Sales tax',
      places,
      methods,
    });
    await addShippingRegion(shop.db, {
      name: 'Nowhere',
      places: [{ country: 'AQ', state: '' }],
      methods: [],
    });
    await addDiscount(shop.db, { code: 'TEN', kind: 'percentage', value: 100_000 });
  });

  describe('to a guest', () => {
    it('shows every part of the total, charges it, and mails a link to the order', async () => {
      const { visitor, hat } = await withHatInCart();
      const first = await reachReview(visitor, { email: 'guest@example.com' });
      const review = await visitor.submit(first, '#discount', { code: 'ten' });
      const expected = {
        goods: '$20.00',
        discount: '−$2.00',
        shipping: '$5.00',
        tax: '$1.80',
        total: '$24.80',
      };
      expect(sums(review)).toEqual(expected);

      const thanks = await approve(visitor, await visitor.submit(review, '#place-order'));
      expect(thanks.text).toContain('Thank you for your order');
      expect((await orderOn(shop, thanks)).attempts).toMatchObject([{ amount: 2480, accepted: true }]);
      expect([await stockOf(shop, hat), await cartLines(visitor)]).toEqual([3, []]);

      const [receipt] = await queuedMail(shop, 'guest@example.com');
      expect(receipt?.plain).toMatch(/Total\s+\$24\.80/);
      expect(sums(await shop.visitor().get(linkIn(receipt, '/orders/')))).toEqual(expected);
      expect((await visitor.get(`/orders/${(await orderOn(shop, thanks)).id}`)).status).toBe(404);
    });

    it('sends them to the first step that is not done', async () => {
      expect((await shop.visitor().get('/checkout')).path).toBe('/cart');
      const { visitor } = await withHatInCart();
      expect((await visitor.get('/checkout/review')).path).toBe('/checkout/address');
    });

    it.each([
      [{ email: 'nobody' }, 'Enter an e-mail address'],
      [{ country: 'AQ' }, 'do not deliver to that country'],
      [{ region: 'New Yrok' }, 'Enter the state’s name'],
    ])('refuses %o, and keeps what was typed', async (wrong, reason) => {
      const { visitor } = await withHatInCart();
      const typed = { ...ADDRESS, email: 'a@example.com', ...wrong };
      const page = await visitor.submit(await visitor.get('/checkout'), '#details', typed);
      expect([page.status, page.$('[name=line1]').val()]).toEqual([422, ADDRESS.line1]);
      expect(page.$('.field-error').text()).toContain(reason);
    });

    it('prices by the state', async () => {
      const { visitor } = await withHatInCart();
      const review = await reachReview(visitor, { region: 'new york' });
      expect(sums(review)).toMatchObject({ shipping: '$3.00', tax: '$1.78' });
      expect(review.text).toContain('Sales tax (8.875%)');
    });

    it('refuses an order without the form’s token', async () => {
      const { visitor } = await withHatInCart();
      expect((await visitor.submit(await reachReview(visitor), '#place-order', { _csrf: '' })).status).toBe(
        403,
      );
    });
  });

  describe('to a customer', () => {
    it('remembers the address, and lists their orders and nobody else’s', async () => {
      const { id, email, visitor } = await signedInCustomer(shop);
      const { hat } = await withHatInCart(visitor);
      const asGuest = await placeTestOrder(shop, { lines: [hat], email });
      await placeTestOrder(shop, { lines: [hat] });
      const thanks = await approve(visitor, await visitor.submit(await reachReview(visitor), '#place-order'));

      expect(await listAddresses(shop.db, id)).toMatchObject([ADDRESS]);
      const { $ } = await visitor.get('/account/orders');
      const listed = $('[data-order]')
        .toArray()
        .map((order) => Number($(order).attr('data-order')));
      expect(listed).toEqual([(await orderOn(shop, thanks)).id, asGuest.id]);
    });
  });

  describe('when things change after the review', () => {
    it('shows a new total instead of charging it', async () => {
      const { visitor, hat } = await withHatInCart();
      const review = await reachReview(visitor);
      await shop.db.run(sql`UPDATE variants SET price = 1500 WHERE id = ${hat.variantId}`);
      const again = await visitor.submit(review, '#place-order', { note: 'Ring twice' });
      expect(again.text).toContain('Your order has changed');
      expect([sums(again).total, again.$('[name=note]').val()]).toEqual(['$38.00', 'Ring twice']);
      expect(await stockOf(shop, hat)).toBe(5);
    });

    it('names the item that ran short, before any payment', async () => {
      const { visitor, hat } = await withHatInCart(shop.visitor(), 3);
      const review = await reachReview(visitor);
      await placeTestOrder(shop, { lines: [{ ...hat, quantity: 2 }] });
      const refused = await visitor.submit(review, '#place-order');
      expect([refused.path, refused.text]).toEqual([
        '/cart',
        expect.stringContaining(`only 1 of ${hat.name}`),
      ]);
    });

    it('keeps the total when the price is edited during the payment', async () => {
      const { visitor, hat } = await withHatInCart();
      const gateway = await visitor.submit(await reachReview(visitor), '#place-order');
      await shop.db.run(sql`UPDATE variants SET price = 9900 WHERE id = ${hat.variantId}`);
      expect(sums(await approve(visitor, gateway)).total).toBe('$27.00');
    });
  });

  describe('with a discount code', () => {
    it.each([
      [{ code: 'OFF', active: false }, 'not valid'],
      [{ code: 'SOON', startsAt: new Date('2999-01-01') }, 'not valid'],
      [{ code: 'OLD', endsAt: new Date('2000-01-01') }, 'has expired'],
      [{ code: 'BIG', minimum: 2001 }, 'at least $20.01'],
    ])('says why %o cannot be used', async (rule, reason) => {
      await addDiscount(shop.db, { kind: 'amount', value: 100, ...rule });
      const { visitor } = await withHatInCart();
      const page = await visitor.submit(await reachReview(visitor), '#discount', { code: rule.code });
      expect([page.$('.field-error').text(), sums(page).total]).toEqual([
        expect.stringContaining(reason),
        '$27.00',
      ]);
    });

    it('asks for no payment when nothing is left to pay', async () => {
      await addDiscount(shop.db, { code: 'POST', kind: 'free_shipping' });
      const free = await addProduct(shop, { name: 'Swatch', variants: [{ price: 0 }] });
      const visitor = shop.visitor();
      await visitor.post(`/cart/add/${free.slug}`);
      const review = await visitor.submit(await reachReview(visitor), '#discount', { code: 'POST' });
      expect((await visitor.submit(review, '#place-order')).text).toContain('Thank you');
    });
  });

  describe('when the payment does not go through', () => {
    it('offers a retry after a decline, and thanks only once it is paid', async () => {
      const { visitor, hat } = await withHatInCart();
      const gateway = await visitor.submit(await reachReview(visitor), '#place-order');
      const declined = await visitor.submit(gateway, '[value=decline]');
      expect(declined.$('h1').text()).toBe('Your payment was declined');
      expect(declined.text).not.toContain('Thank you');
      expect((await visitor.get('/checkout/review')).path).toBe(declined.path);

      const thanks = await approve(visitor, await visitor.submit(declined, '#pay'));
      expect([thanks.path, thanks.$('h1').text()]).toEqual([declined.path, 'Thank you for your order']);
      expect(await stockOf(shop, hat)).toBe(3);
    });

    it('says that it is checking after a time-out', async () => {
      const { visitor } = await withHatInCart();
      const gateway = await visitor.submit(await reachReview(visitor), '#place-order');
      const waiting = await visitor.submit(gateway, '[value=time-out]');
      expect([waiting.$('h1').text(), waiting.headers.refresh]).toEqual([
        'We are checking your payment',
        '5',
      ]);
    });

    it('gives back the stock and the cart when time runs out', async () => {
      const { visitor, hat } = await withHatInCart();
      await visitor.submit(await reachReview(visitor), '#place-order');
      await passTime(shop, 59);
      expect(await stockOf(shop, hat)).toBe(3);
      await passTime(shop, 2);
      expect([await stockOf(shop, hat), await cartLines(visitor)]).toEqual([5, [`${hat.slug} × 2`]]);
    });

    it('lets the buyer withdraw, with the cart and the address as they were', async () => {
      const { visitor, hat } = await withHatInCart();
      await visitor.submit(await reachReview(visitor), '#place-order');
      await visitor.submit(await visitor.get('/checkout'), '#withdraw');
      expect([await stockOf(shop, hat), await cartLines(visitor)]).toEqual([5, [`${hat.slug} × 2`]]);
      expect((await visitor.get('/checkout')).$('[name=line1]').val()).toBe(ADDRESS.line1);
    });
  });

  describe('beside other things in the cart', () => {
    it('leaves what is saved for later', async () => {
      const { visitor, hat } = await withHatInCart();
      await visitor.submit(await visitor.get('/cart'), '[action$="/save"]');
      await withHatInCart(visitor);
      await approve(visitor, await visitor.submit(await reachReview(visitor), '#place-order'));
      expect([await stockOf(shop, hat), await cartLines(visitor)]).toEqual([5, []]);
      expect((await visitor.get('/cart')).$('[data-saved-line]').attr('data-saved-line')).toBe(hat.slug);
    });

    it('buys one item now, and leaves the cart alone', async () => {
      const { visitor, hat } = await withHatInCart();
      const review = await reachReview(visitor, {}, await visitor.post(`/checkout/buy-now/${hat.slug}`));
      const gateway = await visitor.submit(review, '#place-order');
      expect((await visitor.get(review.path)).$('h1').text()).toBe('Your order is not paid yet');
      expect(sums(await approve(visitor, gateway)).goods).toBe('$10.00');
      expect([await stockOf(shop, hat), await cartLines(visitor)]).toEqual([4, [`${hat.slug} × 2`]]);
    });
  });

  describe('once the demo is removed', () => {
    it('has no test gateway, not even for a page that was open', async () => {
      const { visitor } = await withHatInCart();
      const gateway = await visitor.submit(await reachReview(visitor), '#place-order');
      await saveSettings(shop.db, demoSettings, { active: false });
      onTestFinished(() => openForOrders(shop));
      expect((await approve(visitor, gateway)).status).toBe(404);
      const retry = await visitor.submit(await visitor.get('/checkout'), '#pay', { gateway: 'test' });
      expect([retry.$('[value=test]').length, retry.text]).toEqual([
        0,
        expect.stringContaining('Choose a way'),
      ]);
    });
  });
});
