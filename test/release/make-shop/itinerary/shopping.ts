import type { Facts } from '../../fixture.js';
import { MAIN_FORM, to } from '../../forms.js';
import type { Browser, Recorder } from '../recorder.js';
import { addressOf } from '../shoppers.js';

export async function keepCartAndWishes({ as }: Recorder, { links }: Facts) {
  const ada = as('ada');
  await ada.send('/cart', to('/lines/15'), { quantity: 3 });
  await ada.press(to('/14/move-back'));
  await ada.press(to('/15/save'));
  await ada.press('[data-line=hat-pin] [action$="/remove"]');
  await ada.send('/products/felt-hat?from=/products', to('/cart/add/felt-hat'), {
    variant: 146,
    quantity: 2,
  });
  await ada.send('/products/felt-hat', to('/wishlist/add/felt-hat'), { variant: 146, quantity: 2 });

  await ada.press(to('/wishlist/lists'), { name: 'Winter' });
  await ada.press(to('/lists/4'), { name: 'Next winter', addressId: 1 });
  await ada.press(to('/share'));
  await ada.press(to('/unshare'));
  const details = { quantity: 2, priority: 'low', note: 'In brass', listId: 4 };
  const wish = { ...details, title: 'A hook', link: 'https://example.com/hook', price: 1200 };
  await ada.send('/wishlist/elsewhere?list=4', MAIN_FORM, wish, [{ field: 'picture', colour: '#c8c832' }]);
  await ada.send('/wishlist/wishes/3', MAIN_FORM, details);
  await ada.send('/wishlist/lists/4', to('/wishes/3/remove'));
  await ada.press(to('/lists/4/delete'));
  await ada.send('/wishlist', to('/wishes/1/cart'));

  await as('guest').open('/wishlist');
  await as('stranger').open(links.openList);
  await as('stranger').send('/categories/trimmings', '[data-stay]');
}

export async function buyNow(buyer: Browser, email: string, gateway: string) {
  await buyer.send('/products/straw-hat', to('/buy-now/straw-hat'));
  await buyer.press('#details', { ...addressOf('Guest Sample'), email });
  await buyer.press('#delivery');
  await buyer.press('#place-order', { gateway });
}

export async function checkOut({ as, sql }: Recorder, { links, orders }: Facts) {
  await as('stranger').open(...Object.values(orders).map(({ path }) => path));

  const giver = as('giver');
  await giver.send(links.giftList, to('/wishes/1/cart'));
  await giver.send('/checkout/address', '#details', {
    email: 'uncle@example.com',
    buyerName: 'Uncle Sample',
  });
  await giver.press('#place-order', { gateway: 'bank-transfer' });

  const ada = as('ada');
  await ada.open('/checkout', '/checkout/address?saved=1');
  await ada.fail('#details', { city: '' });
  await ada.press('#details', { ...addressOf('Ada’s aunt'), remember: 'on' });
  await ada.open('/checkout/delivery');
  await ada.press('#delivery', { method: 9 });
  await ada.open('/checkout/review');
  await ada.fail('#discount', { code: 'NONE' });
  await ada.press('#discount', { code: 'FORINT500' });
  await ada.press('#place-order', { gateway: 'test', note: 'Leave it next door.' });
  await ada.press('[value=decline]');
  await ada.press('#pay', { gateway: 'test' });
  await ada.press('[value=approve]');

  const guest = as('guest');
  await guest.send('/checkout/review', '#place-order', { gateway: 'bank-transfer' });
  await guest.open('/cart', '/checkout/address');
  await guest.press('#withdraw');

  await buyNow(as('cash-buyer'), 'cash@example.com', 'cash-on-delivery');
  // A payment that is not the order's total is given back.
  await buyNow(as('short-buyer'), 'short@example.com', 'test');
  await sql("UPDATE orders SET shipping = shipping + 1, total = total + 1 WHERE email = 'short@example.com'");
  await as('short-buyer').press('[value=approve]');
  await buyNow(as('script-buyer'), 'script@example.com', 'mastercard');
  await sql(`
    UPDATE orders SET expires_at = now(), due_at = now() WHERE email = 'uncle@example.com';
    SELECT graphile_worker.add_job('sweep-orders')`);
}

export async function callBack({ as }: Recorder, openReference: string) {
  const provider = as('provider');
  await provider.open(`/payments/${openReference}/return`);
  await provider.call(`/payments/${openReference}/return`);
  await provider.open(`/checkout/test-payment/${openReference}`);
  // Unsigned, each is refused with 400, where an address that is gone would give 404.
  for (const gateway of ['stripe', 'paypal', 'authorize-net', 'mastercard']) {
    await provider.call(`/webhooks/${gateway}`, { refused: true });
  }
}
