import { linkIn, type MailServer } from '../../support/mail.js';
import { Visitor } from '../../support/visitor.js';
import { MAIN_FORM, send, to } from '../forms.js';
import { jobsDone } from '../jobs.js';
import type { RunningRelease } from './release.js';

export const CUSTOMERS = {
  ada: { email: 'ada@example.com', password: 'Ada’s sample password' },
  bela: { email: 'bela@example.com', password: 'Béla’s sample password' },
  cleo: { email: 'cleo@example.com', password: 'Cleo’s sample password' },
};

export function addressOf(name: string) {
  const street = { line1: '2 Sample Square', line2: 'Second floor', city: 'Szeged', postcode: '6720' };
  return { name, ...street, region: 'Csongrád', country: 'HU', phone: '+36 1 555 0100' };
}

export async function addCustomer(shop: RunningRelease, smtp: MailServer, who: 'ada' | 'bela', name: string) {
  const visitor = new Visitor(shop.url);
  const account = CUSTOMERS[who];
  await send(visitor, '/account/register', MAIN_FORM, { ...account, name, marketingOptIn: 'on' });
  await jobsDone(shop.db);
  const link = linkIn(smtp.receivedBy(account.email)[0], '/account/confirm');
  await send(visitor, await send(visitor, link, MAIN_FORM), MAIN_FORM, account);
  await send(visitor, '/account/addresses/new', to('/new'), addressOf(name));
  return visitor;
}

/** Gives the list's public address. */
export async function shareWishes(customer: Visitor, settings: { name: string; addressId?: number }) {
  await send(customer, '/products/straw-hat', to('/wishlist/add/straw-hat'), { quantity: 3 });
  await send(customer, '/products/felt-hat', to('/wishlist/add/felt-hat'));
  const wish = { title: 'A hat brush', link: 'https://example.com/brush', price: 1999, note: 'A soft one' };
  const list = await send(customer, '/wishlist/elsewhere', MAIN_FORM, { ...wish, priority: 'high' }, [
    { field: 'picture', colour: '#32c832' },
  ]);
  await send(customer, list, to(list.path), settings);
  const shared = await send(customer, list.path, to('/share'));
  return String(/\/wishlist\/shared\/[\w-]+/.exec(shared.html)?.[0]);
}

export async function writeReviews(owner: Visitor, ada: Visitor, guest: Visitor, { db }: RunningRelease) {
  await send(ada, '/products/felt-hat/review', MAIN_FORM, { rating: 5, body: 'It fits.\nI wear it daily.' });
  await send(ada, '/pages/hat-care', '#review', { body: 'Steam helps too.' });
  for (const { id } of await db.rows("SELECT id FROM reviews WHERE status = 'pending' ORDER BY id")) {
    await send(owner, `/admin/reviews/${id}`, '[name=status][value=published]');
    await send(owner, `/admin/reviews/${id}`, '[name=reply]', { reply: 'Thank you, Ada.' });
  }
  const review = { rating: 2, body: 'Too small.', authorName: 'Gus', email: 'gus@example.com' };
  await send(guest, '/products/straw-hat/review', MAIN_FORM, review);
}

export async function fillCarts(ada: Visitor, guest: Visitor) {
  await send(ada, await send(ada, '/products/hat-pin', to('/cart/add/hat-pin')), to('/save'));
  await send(ada, '/products/felt-hat', to('/cart/add/felt-hat'), { quantity: 2 });
  await send(guest, '/products/hat-pin', to('/wishlist/add/hat-pin'));
  await send(guest, '/products/straw-hat', to('/cart/add/straw-hat'));
  const details = { ...addressOf('Gus Sample'), email: 'gus@example.com' };
  await send(guest, await send(guest, '/checkout/address', '[name=line1]', details), '[name=method]');
}

export async function askForAlerts(ada: Visitor, guest: Visitor) {
  await send(ada, '/products/felt-hat', to('/alert'), { name: 'Ada Sample', email: CUSTOMERS.ada.email });
  await send(guest, '/products/veil', to('/alert'), { name: 'Gus Sample', email: 'gus@example.com' });
}
