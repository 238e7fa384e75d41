import sql from 'sql-template-tag';
import { unsubscribeLink } from '../../../src/services/mail/unsubscribe.js';
import { ADDRESS, PASSWORD, signedInCustomer } from '../../support/customers.js';
import { shareWish } from '../../support/gifts.js';
import { linkIn, queuedMail } from '../../support/mail.js';
import { approve, BUYER } from '../../support/orders.js';
import { addProducts } from '../../support/products.js';
import type { TestShop } from '../../support/shop.js';
import type { SiteMap } from './site-map.js';

const LONG_WORD = 'Donaudampfschifffahrtsgesellschaftskapitänsmütze';

async function browse(shop: TestShop, site: SiteMap) {
  const guest = shop.visitor();
  const product = (await guest.get('/products?sort=rating')).$('[data-product]').attr('data-product');
  await site.crawl(guest, '/', `/products/${product}`, '/search?q=hat', '/account/check-mail');
  for (const [name, path] of Object.entries({
    'a filtered listing': '/products/filter/colour/black',
    'all options of a filter': '/products?options=brand',
    'a search that finds nothing': '/search?q=zzzzqq',
    'a search for a long name': `/search?q=${encodeURIComponent(LONG_WORD)}`,
    'a sold-out product with a long name and no picture': '/products/sold-out',
    'a product in a variant that is no longer offered': `/products/${product}?variant=0`,
  })) {
    site.addState(name, await guest.get(path));
  }
  await shop.db.run(sql`DELETE FROM products WHERE slug = 'withdrawn'`);
  site.addState('a product that is no longer sold', await guest.get('/products/withdrawn'), 410);
  site.addState('a missing page', await guest.get('/no-such-page'), 404);
  site.addState('a rejected stock alert', await guest.post('/products/sold-out/alert'), 422);
}

async function register(shop: TestShop, site: SiteMap) {
  const guest = shop.visitor();
  const email = 'newcomer@example.com';
  const lastLink = async (prefix: string) => linkIn((await queuedMail(shop, email)).at(-1), prefix);
  const form = await guest.get('/account/register');
  site.addState('a rejected registration', await guest.submit(form, 'main form'), 422);
  await guest.submit(form, 'main form', { name: 'Newcomer', email, password: PASSWORD });
  site.add(await guest.get(await lastLink('/account/confirm')));
  await guest.submit(await guest.get('/account/forgot-password'), 'main form', { email });
  await shop.runJobs();
  site.add(await guest.get(await lastLink('/account/reset-password')));
  site.addState('a spent link', await guest.get('/account/confirm?token=spent'), 410);
  site.add(await guest.get(new URL(unsubscribeLink(shop.services, 'marketing', email).url).pathname));
}

async function buyAsGuest(shop: TestShop, site: SiteMap) {
  const guest = shop.visitor();
  async function review() {
    site.addState('a full cart', await guest.post('/cart/add/long-name'));
    const address = site.add(await guest.get('/checkout'));
    site.addState('a rejected address', await guest.submit(address, '#details', { email: '' }), 422);
    const delivery = site.add(await guest.submit(address, '#details', { email: BUYER, ...ADDRESS }));
    return site.add(await guest.submit(delivery, '#delivery'));
  }
  const pay = async (gateway: string) =>
    site.add(await guest.submit(await review(), '#place-order', { gateway }));

  site.add(await approve(guest, await pay('test')));
  site.addState('an order awaiting a transfer', await pay('bank-transfer'));
  site.addState('a declined payment', await guest.submit(await pay('test'), '[value=decline]'));
  await pay('authorize-net');
}

async function keepAccount(shop: TestShop, site: SiteMap, soldOutVariant: number | undefined) {
  const { visitor, email } = await signedInCustomer(shop, { marketingOptIn: true });
  site.addState('an account without orders', await visitor.get('/account/orders'));
  await visitor.submit(await visitor.get('/account/addresses/new'), 'main form:has([name=line1])', {
    ...ADDRESS,
  });
  await visitor.post('/products/sold-out/alert', { variant: soldOutVariant, name: 'Test', email });
  const reviewForm = site.add(await visitor.get('/products/long-name/review'));
  await visitor.submit(reviewForm, 'main form', { rating: 4, body: LONG_WORD });

  const wishes = site.addState('a full wish list', await visitor.post('/wishlist/add/sold-out'));
  await visitor.post('/wishlist/lists', { name: 'Birthday' });
  const shared = await visitor.submit(wishes, '[action$="/share"]');
  site.add(await shop.visitor().get(new URL(String(shared.$('#share-link').val())).pathname));

  await visitor.post('/cart/add/long-name');
  const delivery = await visitor.submit(await visitor.get('/checkout'), '#details', { ...ADDRESS });
  const review = await visitor.submit(delivery, '#delivery');
  await approve(visitor, await visitor.submit(review, '#place-order', { gateway: 'test' }));
  await site.crawl(visitor, '/account', '/wishlist');
}

/** Goes through the demo shop as a guest and as a customer, and leaves orders, reviews and mail behind. */
async function giveAGift(shop: TestShop, site: SiteMap) {
  const wish = await shareWish(shop);
  const giver = shop.visitor();
  const list = await giver.get(wish.link);
  const product = site.addState(
    'a product as a gift',
    await giver.get(String(list.$('.line .card-name').attr('href'))),
  );
  const details = await giver.submit(product, '[formaction^="/checkout/buy-now"]');
  await giver.submit(list, 'main [action$="/cart"]');
  await wish.owner.post(`${wish.wishPath}/remove`);
  site.add(await giver.get(details.path));
  site.addState('a cart whose gift has changed', await giver.get('/cart'));
}

export async function tourStorefront(shop: TestShop, site: SiteMap) {
  const [soldOut] = await addProducts(shop, [
    { slug: 'sold-out', name: `${LONG_WORD} in Navy`, variants: [{ stock: 0 }] },
    { slug: 'long-name', name: `${LONG_WORD} in White` },
    { slug: 'withdrawn', name: `${LONG_WORD} in Green` },
  ]);
  await browse(shop, site);
  await register(shop, site);
  await buyAsGuest(shop, site);
  await giveAGift(shop, site);
  await keepAccount(shop, site, soldOut?.variantId);
}
