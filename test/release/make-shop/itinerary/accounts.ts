import type { Facts } from '../../fixture.js';
import { to } from '../../forms.js';
import type { Recorder } from '../recorder.js';
import { addressOf } from '../shoppers.js';

export async function useAccounts({ as, sql }: Recorder, { customers, links }: Facts) {
  const dora = as('dora');
  const registration = { name: 'Dora Sample', password: 'Dora’s sample password', marketingOptIn: 'on' };
  await dora.open('/account/register?next=/cart');
  await dora.fail('#register', { ...registration, email: 'dora' });
  await dora.press('#register', { ...registration, email: 'dora@example.com' });
  await dora.open('/account/check-mail');
  await dora.send('/account/register', '#register', { ...registration, email: customers.ada.email });
  await dora.send('/account/forgot-password', '#forgot-password', { email: 'dora@example.com' });

  const cleo = as('cleo');
  await cleo.send(links.confirm, '#confirm');
  await cleo.fail('#sign-in', { ...customers.cleo, password: 'not her password' });
  await cleo.press('#sign-in', customers.cleo);
  await cleo.miss(links.confirm);
  await cleo.open('/account/orders', '/account/addresses', '/account/reviews', '/account/alerts');
  await cleo.send('/account/details', '#marketing', { marketingOptIn: 'on' });
  const password = 'Cleo’s second password';
  await cleo.press('#password', { currentPassword: customers.cleo.password, password });
  await cleo.press('#details', {
    name: 'Cleo Other',
    email: 'cleo.other@example.com',
    currentPassword: password,
  });
  // The link in the message is new each time, so it is given a token that can be recorded.
  await sql(
    "UPDATE customer_tokens SET hash = encode(sha256('sample'), 'hex') WHERE email LIKE 'cleo.other@%'",
  );
  await cleo.send('/account/confirm?token=sample', '#confirm');
  await cleo.send('/account/privacy', '#delete-account', { currentPassword: password });

  const bela = as('bela-elsewhere');
  await bela.send(links.reset, '#reset-password', { password: 'Béla’s second password' });
  await bela.press(to('/sign-out'));
  await bela.send('/account/sign-in?next=/wishlist', '#sign-in', {
    ...customers.bela,
    password: 'Béla’s second password',
  });

  const ada = as('ada');
  await ada.open('/account', '/account/orders', '/account/privacy/download', '/account/reviews');
  await ada.send('/account/addresses/new', '#address', { ...addressOf('Ada at work'), city: 'Pécs' });
  await ada.send('/account/addresses/3', '#address', { line1: '3 Other Road', postcode: '7621' });
  await ada.press(to('/3/default'));
  await ada.press(to('/3/delete'));
  await ada.send('/account/alerts', to('/1/delete'));
  await as('mail-reader').send(links.unsubscribe, '#unsubscribe');
}

export async function writeAndAsk({ as }: Recorder) {
  const ada = as('ada');
  await ada.open('/products/felt-hat/review');
  await ada.send('/account/reviews/14', '#review', {
    rating: 4,
    body: 'It has stretched.',
    authorName: 'A.',
  });
  await ada.press(to('/15/delete'));
  await ada.send('/pages/hat-care', '#review', { body: 'Keep it dry.' });

  const stranger = as('stranger');
  const review = { body: 'Sharp.', authorName: 'Stan', email: 'stan@example.com' };
  await stranger.send('/products/hat-pin/review?rating=3', '#review', review);
  await stranger.open('/products/felt-hat');
  await stranger.fail('#alert', { name: 'Stan Sample', email: 'stan' });
  await stranger.press('#alert', { email: 'stan@example.com' });
}
