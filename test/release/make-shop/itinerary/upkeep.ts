import type { Facts } from '../../fixture.js';
import { MAIN_FORM, to } from '../../forms.js';
import type { Recorder } from '../recorder.js';
import { buyNow } from './shopping.js';

export async function editContent({ as }: Recorder) {
  const owner = as('owner');
  await owner.open('/admin/pages', '/admin/alerts', '/admin/search', '/admin/search/synonyms');
  const page = {
    title: 'Sizes',
    slug: 'hat-sizes',
    body: 'Measure twice.',
    commentsEnabled: 'on',
    position: 7,
  };
  await owner.send('/admin/pages/new', MAIN_FORM, page);
  await owner.send('/admin/pages/5', MAIN_FORM, { published: undefined, inFooter: undefined });
  await owner.send('/admin/pages/5/delete', MAIN_FORM);
  await owner.send('/admin/search/synonyms/new?for=cap', MAIN_FORM, { phrases: 'cap, bonnet' });
  await owner.send('/admin/search/synonyms/9', MAIN_FORM, { phrases: 'cap, tam' });
  await owner.press(to('/9/delete'));

  await owner.seek('/admin/reviews?status=pending&q=small', 'Too small', 'Sharp');
  await owner.press('[name=status][value=published]');
  await owner.send('/admin/reviews/16', '#reply', { reply: 'Do try a larger one.' });
  await as('stranger').open('/products/straw-hat');
  await owner.press('[name=status][value=hidden]');
  await owner.send('/admin/reviews/16/delete', MAIN_FORM);
}

export async function mindMailAndJobs({ as, sql }: Recorder) {
  const owner = as('owner');
  await owner.seek('/admin/outbox?q=late@&status=sent', 'late@example.com', 'ada@example.com');
  await owner.send('/admin/outbox', to('/test'));
  await sql("UPDATE outbox SET status = 'waiting' WHERE id = 19");
  await owner.send('/admin/outbox/19', to('/keep'));
  await owner.seek('/admin/outbox?status=kept', 'late@example.com');
  await owner.send('/admin/outbox/19', to('/send'));

  // A count of sales without its order fails, which brings the owner a message.
  await sql("SELECT graphile_worker.add_job('count-sales', max_attempts => 1)");
  await sql(`
    DELETE FROM graphile_worker._private_jobs WHERE last_error IS NOT NULL;
    INSERT INTO graphile_worker._private_jobs (id, task_id, attempts, max_attempts, last_error)
    OVERRIDING SYSTEM VALUE
    SELECT job, task.id, 1, 1, 'A sample failure'
    FROM graphile_worker._private_tasks task, generate_series(900001, 900004) job
    WHERE identifier = 'prune-sessions'`);
  await owner.send('/admin/jobs', to('/900001/retry'));
  await owner.send('/admin/jobs/900002/delete', MAIN_FORM);
  await owner.press(to('/jobs/retry'));
  await owner.seek('/admin/jobs', 'A sample failure');
}

export async function managePeople({ as }: Recorder, { owner: account }: Facts) {
  const owner = as('owner');
  await owner.seek('/admin/customers?q=bela', 'bela@example.com', 'ada@example.com');
  await owner.seek('/admin/customers?show=opted-in', 'bela@example.com', 'ada@example.com');
  await owner.send('/admin/customers/1', to('/reset-password'));
  await owner.send('/admin/customers/2/delete', MAIN_FORM);
  await owner.seek('/admin/activity?q=synonyms', 'plume, feather', 'Saved the tax settings');

  const first = { email: 'clerk@example.com', password: 'the clerk’s first password' };
  await owner.open('/admin/staff');
  await owner.send('/admin/staff/new', MAIN_FORM, { ...first, name: 'Clerk Sample', role: 'owner' });
  const clerk = as('clerk');
  await clerk.send('/admin/sign-in?next=/admin/pages', MAIN_FORM, first);
  const currentPassword = 'the clerk’s second password';
  const details = { name: 'Clerk Other', email: 'clerk.other@example.com', newPassword: currentPassword };
  await clerk.send('/admin/account', to('/admin/account'), { ...details, currentPassword: first.password });
  await clerk.send('/admin/account/two-step', MAIN_FORM, { code: '<app code>', currentPassword });
  await clerk.open('/admin/account/two-step');
  await clerk.press(to('/off'), { currentPassword });
  await clerk.press(to('/sign-out'));
  await owner.send('/admin/staff/3', MAIN_FORM, { ...first, name: 'Clerk Again', role: 'supplier' });
  await clerk.press(MAIN_FORM, first);
  await owner.send('/admin/staff/3/delete', MAIN_FORM);

  const laptop = as('owner-elsewhere');
  await laptop.send('/admin/sign-in?next=/admin/staff', MAIN_FORM, {
    email: account.email,
    password: account.password,
  });
  await laptop.open('/admin/sign-in/code?next=/admin/staff');
  await laptop.press(MAIN_FORM, { code: account.recoveryCodes[0] });
}

/** These come last, as they leave a shop that cannot sell. */
export async function changeSettings({ as, sql }: Recorder) {
  const owner = as('owner');
  await owner.send('/admin/reviews/settings', '#review-settings', { allowGuests: undefined, hold: 'none' });
  await as('stranger').open('/products/straw-hat/review', '/pages/hat-care');
  await owner.send('/admin/carts', to('/admin/carts'), { keepDays: 20 });
  await owner.send('/admin/partner', MAIN_FORM, {
    title: 'Boxes',
    keywords: 'box',
    tag: 'other-21',
    marketplace: 'www.amazon.fr',
  });
  await owner.press(MAIN_FORM, { enabled: undefined });
  await owner.send('/admin/orders/settings', MAIN_FORM, {
    ...{
      bankTransfer: undefined,
      bankDetails: 'Other Bank',
      cashOnDelivery: undefined,
      autoConfirmStock: 'on',
    },
    ...{ supplierEmail: 'depot@example.com', unpaidMinutes: 30, transferDays: 3 },
  });
  await owner.send('/admin/settings', '#settings', { removeLogo: 'on' });
  const shop = {
    ...{
      name: 'Chapeaux',
      tagline: 'Un exemple',
      introduction: 'Rien à vendre.',
      email: 'boutique@example.com',
    },
    ...{ postalAddress: '1 rue Exemple', accentColour: '#5a1f79', paperColour: '#fbfbfb' },
    ...{ locale: 'fr-FR', timeZone: 'Europe/Paris', pageSize: 12 },
  };
  await as('stranger').open('/');
  await owner.press('#settings', shop, [{ field: 'logo', colour: '#5a1f79' }]);
  await as('stranger').seek('/products/straw-hat', 'Ajouter au panier');
  await owner.send('/admin/settings/currency?currency=USD', MAIN_FORM);
  await buyNow(as('form-buyer'), 'form@example.com', 'authorize-net');
  await owner.send('/admin/demo', MAIN_FORM);
  await sql('DELETE FROM shipping_methods');
  await as('stranger').open('/checkout/address');
  await owner.send('/admin/carts?days=0', to('/carts/delete'));
  await owner.miss('/admin/no-such-screen');

  await sql(`
    DELETE FROM staff;
    INSERT INTO setup_links VALUES (encode(sha256('sample'), 'hex'), now() + interval '1 hour')`);
  const founder = { name: 'Fay Sample', email: 'founder@example.com', password: 'the founder’s password' };
  await as('founder').send('/admin/setup?token=sample', MAIN_FORM, founder);
}
