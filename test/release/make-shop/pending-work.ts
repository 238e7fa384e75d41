import { linkIn, type MailServer } from '../../support/mail.js';
import { Visitor } from '../../support/visitor.js';
import type { PlacedOrder } from '../fixture.js';
import { MAIN_FORM, send, to } from '../forms.js';
import { jobsDone } from '../jobs.js';
import { idOf } from './catalog.js';
import { placeOrder } from './orders.js';
import type { RunningRelease } from './release.js';
import { CUSTOMERS } from './shoppers.js';

/** The shop queues these on a timetable or after large changes, and none takes a payload. */
const UPKEEP = `fetch-pictures fold-vocabulary follow_search_language forget-webhook-events prune-accounts prune-carts
  prune-imports prune-outbox prune-rate-limits prune-search-counts prune-sessions renew-word-lists
  schedule-partner-refresh settle-imported-words settle-search-index sweep-orders sweep-pictures vacuum-listings`;

const NEW_PRODUCTS = 'Name,Price,Category\nHat band,590,Sample trimmings\nOdd one,lots,Sample trimmings\n';

/** Workers pass over a job that is locked, and a backup records it as waiting. */
async function holdNewJobs({ db }: RunningRelease) {
  await jobsDone(db);
  await db.rows(`
    CREATE FUNCTION graphile_worker.hold() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      NEW.locked_at := 'infinity';
      NEW.attempts := 1;
      RETURN NEW;
    END $$;
    CREATE TRIGGER hold BEFORE INSERT ON graphile_worker._private_jobs
    FOR EACH ROW EXECUTE FUNCTION graphile_worker.hold()`);
}

async function sendCampaign(shop: RunningRelease, owner: Visitor, subject: string, slug: string) {
  const draft = await send(owner, '/admin/campaigns/new', MAIN_FORM, {
    subject,
    introduction: 'A few ideas.',
  });
  await send(
    owner,
    `${draft.path}?q=hat`,
    `form[action*="/products/${await idOf(shop, 'products', slug)}?"]`,
  );
  await send(owner, `${draft.path}/send`, MAIN_FORM);
}

/** Gives the unsubscribe link that Ada was sent. */
export async function finishCampaign(shop: RunningRelease, owner: Visitor, smtp: MailServer) {
  await sendCampaign(shop, owner, 'To go with your hat', 'felt-hat');
  await jobsDone(shop.db);
  return linkIn(smtp.receivedBy(CUSTOMERS.ada.email).at(-1), '/unsubscribe/');
}

async function waitingLink({ db }: RunningRelease, recipient: string, prefix: string) {
  const plain = await db.value("SELECT plain FROM outbox WHERE status = 'waiting' AND recipient = $1", [
    recipient,
  ]);
  return linkIn({ plain: String(plain) }, prefix);
}

/** Leaves a job of every task, and mail, waiting. */
export async function leaveWorkPending(shop: RunningRelease, owner: Visitor, refunding: PlacedOrder) {
  const guest = new Visitor(shop.url);
  const preview = await send(owner, '/admin/imports', to('/upload'), {}, [
    { field: 'file', csv: NEW_PRODUCTS },
  ]);
  await holdNewJobs(shop);

  await send(owner, '/admin/customers/2', to('/reset-password'));
  await send(owner, preview.path, to('/confirm'));
  await send(guest, '/account/register', MAIN_FORM, { ...CUSTOMERS.cleo, name: 'Cleo Sample' });
  await send(guest, '/account/forgot-password', MAIN_FORM, { email: CUSTOMERS.ada.email });
  const capturing = await placeOrder(shop, 'capturing@example.com', { gateway: 'test', slugs: ['plume'] });
  await send(owner, `/admin/orders/${capturing.id}`, to('/confirm-stock'));
  await send(owner, `/admin/orders/${refunding.id}/refund`, MAIN_FORM, { amount: 1001 });
  const unanswered = await placeOrder(shop, 'unanswered@example.com', {
    gateway: 'test',
    choice: 'time-out',
  });
  await send(owner, `/admin/products/${await idOf(shop, 'products', 'veil')}`, MAIN_FORM, {
    'variant.0.stock': 12,
  });
  await sendCampaign(shop, owner, 'For the summer', 'straw-hat');
  await send(owner, '/admin/partner', MAIN_FORM);
  for (const task of UPKEEP.split(/\s+/)) await shop.db.rows('SELECT graphile_worker.add_job($1)', [task]);
  const links = {
    reset: await waitingLink(shop, CUSTOMERS.bela.email, '/account/reset-password'),
    confirm: await waitingLink(shop, CUSTOMERS.cleo.email, '/account/confirm'),
  };
  return { orders: { capturing, unanswered }, links };
}
