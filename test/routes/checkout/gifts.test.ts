import { beforeAll, describe, expect, it } from 'vitest';
import { updateAttempt } from '../../../src/repositories/payments/attempts.js';
import { checkPayment } from '../../../src/services/payments/check.js';
import { ADDRESS, PASSWORD } from '../../support/customers.js';
import { RECIPIENT, type SharedWish, shareWish } from '../../support/gifts.js';
import { lines } from '../../support/listing-page.js';
import { approve, openForOrders, orderOn, passTime, reachReview, reload } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import type { Page, Visitor } from '../../support/visitor.js';

const shop = useShop();
beforeAll(() => openForOrders(shop));

const GIVE_ANYWAY = 'button:contains("Give it anyway")';
const FOR_MYSELF = 'button:contains("Buy it for myself")';
const BUY_NOW = '[formaction^="/checkout/buy-now"]';
const OWNER_IS_TOLD = 'Somebody has a gift for you in their cart or checkout';
const PAST_EXPIRY = 24 * 60;

function follow(visitor: Visitor, page: Page, selector: string) {
  return visitor.get(String(page.$(selector).attr('href')));
}

async function giverWithCart({ link }: SharedWish) {
  const giver = shop.visitor();
  await giver.submit(await giver.get(link), 'main [action$="/cart"]');
  return giver;
}

async function giverOnProduct({ link }: SharedWish) {
  const giver = shop.visitor();
  const product = await follow(giver, await giver.get(link), '.line .card-name');
  return { giver, product, green: String(product.$('[name=variant]').last().val()) };
}

function pressPay(giver: Visitor, review: Page) {
  return giver.submit(review, '#place-order', { gateway: 'test' });
}

async function pay(giver: Visitor, first?: Page) {
  return orderOn(shop, await approve(giver, await pressPay(giver, await reachReview(giver, {}, first))));
}

async function beDeclined(giver: Visitor) {
  return giver.submit(await pressPay(giver, await reachReview(giver)), '[value=decline]');
}

async function ownersList({ owner, list }: SharedWish) {
  return (await owner.get(list.path)).text;
}

describe('the second of two givers', () => {
  it('is stopped at every step, and may then give it anyway', async () => {
    const wish = await shareWish(shop);
    const [first, second] = [await giverWithCart(wish), await giverWithCart(wish)];
    const review = await reachReview(second);
    await pay(first);

    const pages = [await pressPay(second, review)];
    for (const step of ['address', 'delivery', 'review']) pages.push(await second.get(`/checkout/${step}`));
    for (const { path, text } of pages) {
      expect([path, text]).toEqual(['/cart', expect.stringContaining('has already been bought')]);
    }
    await second.submit(await second.get('/cart'), GIVE_ANYWAY);
    expect(await pay(second)).toMatchObject({ gift: true, address: RECIPIENT });
    expect(await ownersList(wish)).toContain('Bought for you: 2');
  });

  it('may buy it for themselves instead', async () => {
    const wish = await shareWish(shop);
    const second = await giverWithCart(wish);
    await pay(await giverWithCart(wish));
    await second.submit(await second.get('/cart'), FOR_MYSELF);
    expect(await pay(second)).toMatchObject({ gift: false, address: ADDRESS });
    expect(await ownersList(wish)).toContain('Bought for you: 1');
  });

  it('gets no order when both press Pay at once, even for different variants', async () => {
    const wish = await shareWish(shop);
    const { giver, product, green } = await giverOnProduct(wish);
    await giver.submit(product, 'form.buy', { variant: green });
    const givers = [giver, await giverWithCart(wish)];
    const reviews = await Promise.all(givers.map(async (each) => [each, await reachReview(each)] as const));
    const pages = await Promise.all(reviews.map(([each, review]) => pressPay(each, review)));
    expect(pages.filter(({ text }) => text.includes('is already reserved'))).toHaveLength(1);
    expect(await ownersList(wish)).toContain('Reserved, not yet paid: 1');
  });

  it('may go on once the first one’s order expires, whose late money is then given back', async () => {
    const wish = await shareWish(shop);
    const second = await giverWithCart(wish);
    const late = await orderOn(shop, await beDeclined(await giverWithCart(wish)));
    expect((await second.get('/cart')).text).toContain('is already reserved');
    await passTime(shop, PAST_EXPIRY);
    await pay(second);

    for (const { id, reference } of late.attempts) {
      await updateAttempt(shop.db, id, { status: 'open' }, { choice: 'approve' });
      await checkPayment(shop.services, reference);
    }
    expect(await reload(shop, late)).toMatchObject({
      status: 'expired',
      attention: expect.stringContaining('its gift was no longer wanted, so it is being given back'),
    });
    expect(await ownersList(wish)).toContain('Bought for you: 1');
  });
});

describe('a giver with more than is wanted', () => {
  it('is told, counting all variants, and is told again when still fewer are wanted', async () => {
    const wish = await shareWish(shop, 2);
    const { giver, product, green } = await giverOnProduct(wish);
    await giver.submit(product, 'form.buy', { quantity: 2 });
    const cart = await giver.submit(product, 'form.buy', { variant: green });
    expect(cart.text).toContain('asks for only 2 more');
    await pay(await giverWithCart(wish));
    const answered = await giver.submit(cart, GIVE_ANYWAY);
    expect(answered.$('.line-change:contains("asks for only 1 more")')).toHaveLength(2);
  });
});

describe('a product opened from a shared list', () => {
  it('says that it is a gift, and adds another variant and quantity as that gift', async () => {
    const wish = await shareWish(shop, 2);
    const { giver, product, green } = await giverOnProduct(wish);
    expect(product.text).toMatch(/From the wish list “Birthday”.*The wish is for Red\. Another option/);
    expect(product.html).not.toContain(RECIPIENT.line1);
    const refused = await giver.submit(product, 'form.buy', { variant: green, quantity: 'x' });
    const cart = await giver.submit(refused, 'form.buy', { quantity: 2 });
    expect(cart.text).toMatch(/Green.*From the wish list “Birthday”/);
    expect((await follow(giver, cart, '.line .card-name')).text).toContain('Birthday');
    expect(await pay(giver)).toMatchObject({ gift: true, address: RECIPIENT });
    expect(await ownersList(wish)).toContain('Bought for you: 2');
  });

  it('is a gift through Buy now, which leaves the cart alone', async () => {
    const wish = await shareWish(shop);
    const { giver, product } = await giverOnProduct(wish);
    const details = await giver.submit(product, BUY_NOW);
    expect(lines(await giver.get('/cart'))).toEqual([]);
    expect(await pay(giver, details)).toMatchObject({ gift: true, address: RECIPIENT });
    expect(await ownersList(wish)).toContain('Bought for you: 1');
  });

  it('asks before Buy now gives what somebody has bought meanwhile', async () => {
    const wish = await shareWish(shop);
    const { giver, product } = await giverOnProduct(wish);
    const review = await reachReview(giver, {}, await giver.submit(product, BUY_NOW));
    await pay(await giverWithCart(wish));
    const asked = await pressPay(giver, review);
    expect(asked.text).toContain('has already been bought');
    expect((await follow(giver, asked, 'a:contains("for myself")')).text).toContain('Delivery address');
    const details = await follow(giver, asked, 'a:contains("Give it anyway")');
    expect(await pay(giver, details)).toMatchObject({ gift: true, address: RECIPIENT });
  });

  it('tells both people when the wish is removed during Buy now', async () => {
    const wish = await shareWish(shop);
    const { giver, product } = await giverOnProduct(wish);
    const review = await reachReview(giver, {}, await giver.submit(product, BUY_NOW));
    expect((await wish.owner.post(`${wish.wishPath}/remove`)).text).toContain(OWNER_IS_TOLD);
    for (const page of [await pressPay(giver, review), await giver.get(product.path)]) {
      expect(page.text).toContain('cannot be sent as a gift');
    }
  });

  it('does not let another product be sent to the list’s address', async () => {
    const { giver, product } = await giverOnProduct(await shareWish(shop));
    const { slug } = await addProduct(shop, { name: 'Anvil' });
    await giver.post(`/cart/add/${slug}`, { gift: String(product.$('[name=gift]').val()) });
    expect((await giver.get('/checkout')).text).toContain('cannot be sent as a gift');
  });
});

describe('a gift whose payment is declined', () => {
  it('is reserved, and bought once it is paid', async () => {
    const wish = await shareWish(shop);
    const giver = await giverWithCart(wish);
    const unpaid = await beDeclined(giver);
    expect(await ownersList(wish)).toContain('Quantity: 1 · Reserved, not yet paid: 1 · Added');
    await approve(giver, await giver.submit(unpaid, '#pay', { gateway: 'test' }));
    expect(await ownersList(wish)).toContain('Quantity: 1 · Bought for you: 1 · Added');
  });

  it('returns to the cart as a gift when it is cancelled', async () => {
    const wish = await shareWish(shop);
    const giver = await giverWithCart(wish);
    await giver.submit(await beDeclined(giver), '#withdraw');
    expect(await ownersList(wish)).toContain('Quantity: 1 · Added');
    expect(await pay(giver)).toMatchObject({ gift: true, address: RECIPIENT });
  });

  it('frees a wish that has moved meanwhile, and both people are told of the move', async () => {
    const wish = await shareWish(shop);
    const giver = await giverWithCart(wish);
    const unpaid = await beDeclined(giver);
    expect((await moveWish(wish)).text).toContain('A gift has already been ordered for you');
    expect((await giver.get(unpaid.path)).text).toContain('is no longer on a shared wish list');
    expect((await giver.submit(unpaid, '#withdraw')).text).toContain('cannot be sent as a gift');
    const { owner, list } = wish;
    const other = await follow(owner, await owner.get(list.path), '.chip:contains("Other")');
    expect(other.text).toContain('Quantity: 1 · Added');
  });
});

async function moveWish({ owner, wishPath }: SharedWish) {
  const { path } = await owner.post('/wishlist/lists', { name: 'Other' });
  await owner.post(`${path}/share`);
  return owner.submit(await owner.get(wishPath), '[name=note]', { listId: path.split('/').at(-1) });
}

async function editAddress({ owner, addressId }: SharedWish, line1: string) {
  return owner.submit(await owner.get(`/account/addresses/${addressId}`), '[name=line1]', { line1 });
}

async function deleteAddress({ owner }: SharedWish) {
  return owner.submit(await owner.get('/account/addresses'), 'main [action$="/delete"]');
}

async function replaceAddress({ owner, list }: SharedWish) {
  await owner.submit(await owner.get('/account/addresses/new'), '[name=line1]', {
    ...RECIPIENT,
    line1: 'New Lane',
  });
  const page = await owner.get(list.path);
  return owner.submit(page, '[name=addressId]', {
    addressId: String(page.$('option:contains("New Lane")').val()),
  });
}

async function deleteAccount({ owner }: SharedWish) {
  const page = await owner.get('/account/privacy');
  return owner.submit(page, '#delete-account', {
    [String(page.$('[type=password]').attr('name'))]: PASSWORD,
  });
}

describe('a change by the list’s owner during a giver’s checkout', () => {
  async function changeUnderGiver(change: (wish: SharedWish) => Promise<Page>) {
    const wish = await shareWish(shop);
    const giver = await giverWithCart(wish);
    const review = await reachReview(giver);
    expect((await change(wish)).text).toContain(OWNER_IS_TOLD);
    const cart = await pressPay(giver, review);
    expect(cart.path).toBe('/cart');
    expect(cart.html).not.toMatch(/Secret Passage|New Lane|“Other”/);
    return { giver, cart };
  }

  it.each<[string, (wish: SharedWish) => Promise<Page>]>([
    ['removing the wish', ({ owner, wishPath }) => owner.post(`${wishPath}/remove`)],
    ['moving the wish', moveWish],
    ['unsharing the list', ({ owner, list }) => owner.post(`${list.path}/unshare`)],
    ['deleting the list', ({ owner, list }) => owner.post(`${list.path}/delete`)],
    ['deleting the account', deleteAccount],
  ])('ends the gift, and tells both: %s', async (_, change) => {
    const { giver, cart } = await changeUnderGiver(change);
    expect([cart.text, cart.$(GIVE_ANYWAY).length]).toEqual([
      expect.stringContaining('cannot be sent as a gift'),
      0,
    ]);
    await giver.submit(cart, FOR_MYSELF);
    expect(await pay(giver)).toMatchObject({ gift: false, address: ADDRESS });
  });

  it.each<[string, (wish: SharedWish) => Promise<Page>, string, string]>([
    ['deleting the address', deleteAddress, 'would be sent to you', ADDRESS.line1],
    [
      'choosing no address',
      ({ owner, list }) => owner.submit(list, '[name=addressId]', { addressId: '' }),
      'would be sent to you',
      ADDRESS.line1,
    ],
    ['choosing another address', replaceAddress, 'has changed the address', 'New Lane'],
    ['editing the address', (wish) => editAddress(wish, 'New Lane'), 'has changed the address', 'New Lane'],
  ])('redirects the gift, and tells both: %s', async (_, change, words, line1) => {
    const { giver, cart } = await changeUnderGiver(change);
    expect(cart.text).toContain(words);
    await giver.submit(cart, GIVE_ANYWAY);
    expect((await pay(giver)).address.line1).toBe(line1);
  });

  it('troubles nobody when an address is saved as it was', async () => {
    const wish = await shareWish(shop);
    const giver = await giverWithCart(wish);
    expect((await editAddress(wish, RECIPIENT.line1)).text).not.toContain(OWNER_IS_TOLD);
    expect((await giver.get('/checkout')).path).toBe('/checkout/address');
  });

  it('is said to a giver who had only the list open, and a deleted address is always said to the owner', async () => {
    const wish = await shareWish(shop);
    const giver = shop.visitor();
    const shown = await giver.get(wish.link);
    const { text } = await deleteAddress(wish);
    expect(text).toContain('a new gift address for these lists: Birthday');
    expect(text).not.toContain(OWNER_IS_TOLD);
    expect((await giver.submit(shown, 'main [action$="/cart"]')).text).toContain('would be sent to you');
  });
});
