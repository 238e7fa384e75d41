import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { saveAddress } from '../../../src/repositories/customers/addresses.js';
import { addShippingRegion } from '../../../src/repositories/shipping.js';
import { insertWishList, shareWishList, updateWishList } from '../../../src/repositories/wishlist/lists.js';
import { raiseWish } from '../../../src/repositories/wishlist/wishes.js';
import * as staff from '../../../src/services/orders/staff-actions.js';
import { StripeStandIn } from '../../stand-ins/stripe.js';
import { ADDRESS, addCustomer, signedInCustomer } from '../../support/customers.js';
import { queuedMail } from '../../support/mail.js';
import { approve, openForOrders, orderOn, reachReview, staffNamed } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Visitor } from '../../support/visitor.js';

const HOME = {
  name: 'Hidden Recipient',
  line1: '7 Secret Passage',
  line2: 'Concealed Wing',
  city: 'Tromsø',
  region: 'Finnmark',
  postcode: 'ZX-9008',
  country: 'NO',
  phone: '+47 555 01 234',
};

const stripe = new StripeStandIn();
beforeAll(() => stripe.listen());
afterAll(() => stripe.close());
const shop = useShop(() => stripe.environment);

beforeAll(async () => {
  await openForOrders(shop);
  const places = [{ country: 'NO', state: '' }];
  const methods = [{ name: 'Reindeer Express', description: 'Across the fjords', price: 700 }];
  await addShippingRegion(shop.db, {
    name: 'Arctic',
    taxRate: 123_400,
    taxName: 'Merverdiavgift',
    places,
    methods,
  });
});

function wishesFor({ variantId }: { variantId: number }) {
  return shop.db.rows(sql`SELECT quantity, bought, note FROM wishes WHERE variant_id = ${variantId}`);
}

/** Somebody shares a wish for two, and `visitor` puts one in the cart. */
async function pickGift(visitor: Visitor, name: string, address: typeof HOME | null = HOME) {
  const hat = await addProduct(shop, { name });
  const { id: customerId } = await addCustomer(shop);
  const listId = await insertWishList(shop.db, { customerId }, 'Birthday');
  await updateWishList(
    shop.db,
    listId,
    'Birthday',
    (address && (await saveAddress(shop.db, customerId, address))) ?? null,
  );
  await raiseWish(shop.db, listId, hat.variantId, 2);
  const token = randomUUID();
  await shareWishList(shop.db, listId, token);
  await visitor.submit(await visitor.get(`/wishlist/shared/${token}`), 'main [action$="/cart"]');
  return hat;
}

async function buyCart(visitor: Visitor) {
  const gateway = await visitor.submit(await reachReview(visitor), '#place-order', { gateway: 'test' });
  return orderOn(shop, await approve(visitor, gateway));
}

const by = ({ id }: { id: number }) => ({ orderId: id, actor: staffNamed('staff') });

describe('buying your own wish', () => {
  it('removes it, and cancelling brings it back with its note', async () => {
    const hat = await addProduct(shop, { name: 'Own Hat' });
    const visitor = shop.visitor();
    await visitor.post(`/wishlist/add/${hat.slug}`);
    await shop.db.run(sql`UPDATE wishes SET note = 'For June' WHERE variant_id = ${hat.variantId}`);
    await visitor.submit(await visitor.get('/wishlist'), 'main [action$="/cart"]');
    const order = await buyCart(visitor);
    expect(await wishesFor(hat)).toEqual([]);
    await staff.cancelOrder(shop.services, by(order));
    expect(await wishesFor(hat)).toEqual([{ quantity: 1, bought: 0, note: 'For June' }]);
  });
});

describe('buying from a shared list', () => {
  it('counts the gift as bought, until it is cancelled', async () => {
    const visitor = shop.visitor();
    const hat = await pickGift(visitor, 'Counted Hat');
    const order = await buyCart(visitor);
    expect(order).toMatchObject({ gift: true, address: HOME, buyerName: 'Test Giver', shipping: 700 });
    expect(await wishesFor(hat)).toMatchObject([{ quantity: 2, bought: 1 }]);
    await staff.cancelOrder(shop.services, by(order));
    expect(await wishesFor(hat)).toMatchObject([{ quantity: 2, bought: 0 }]);
  });

  it('makes one order for each destination', async () => {
    const visitor = shop.visitor();
    await pickGift(visitor, 'Sent Hat');
    const carried = await pickGift(visitor, 'Carried Hat', null);
    await visitor.post(`/cart/add/${carried.slug}`);
    expect((await visitor.get('/checkout')).text).toContain('1 gift for another address stays in your cart');
    expect(await buyCart(visitor)).toMatchObject({ gift: false, address: ADDRESS, goods: 2000 });
    expect(await buyCart(visitor)).toMatchObject({ gift: true, address: HOME, goods: 1000 });
    expect(await wishesFor(carried)).toMatchObject([{ quantity: 2, bought: 1 }]);
  });

  it('gives the address to nothing that the buyer or the gateway receives', async () => {
    const { email, visitor } = await signedInCustomer(shop);
    const responses = vi.spyOn(visitor, 'follow');
    await pickGift(visitor, 'Private Hat');
    await visitor.submit(await reachReview(visitor, { email }), '#place-order', { gateway: 'bank-transfer' });
    await visitor.submit(await visitor.get('/checkout'), '#withdraw');
    await visitor.get('/checkout');
    const review = await visitor.get('/checkout/delivery');
    expect([review.path, review.$('[value=cash-on-delivery]').length]).toEqual(['/checkout/review', 0]);
    await visitor.submit(review, '#place-order', { gateway: 'stripe' });
    const order = await orderOn(shop, await visitor.get('/checkout'));
    const reference = order.attempts[0]?.reference ?? '';
    stripe.pay(reference);
    const { path } = await visitor.get(`/payments/${reference}/return`);
    await staff.confirmStock(shop.services, by(order));
    await shop.runJobs();
    await staff.shipOrder(shop.services, { ...by(order), trackingNumber: 'POSTEN-42' });
    await staff.refundOrder(shop.services, { ...by(order), amount: 100, reason: 'Late to Tromsø', key: 'a' });
    await shop.runJobs();
    expect((await visitor.get(path)).text).toContain('on its way');
    for (const page of ['', '/orders', '/addresses', '/privacy/download'])
      await visitor.get(`/account${page}`);

    const mails = await queuedMail(shop, email);
    expect(mails).toHaveLength(5);
    const received = JSON.stringify([
      responses.mock.calls.map(([, { headers, text }]) => [headers, text]),
      mails,
      stripe.requests.map(({ text }) => [...new URLSearchParams(text)]),
    ]);
    const { country, ...parts } = HOME;
    const telling = [
      `"${country}"`,
      'Norway',
      'Arctic',
      'Reindeer',
      'fjords',
      'Merverdiavgift',
      '12.34%',
      '123400',
    ];
    expect((await visitor.get('/account/privacy/download')).html).toContain('Private Hat');
    expect(received).toContain('Private Hat');
    expect(
      [...Object.values(parts), ...telling, 'POSTEN'].filter((secret) => received.includes(secret)),
    ).toEqual([]);
  });
});
