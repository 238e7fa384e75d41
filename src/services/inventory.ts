import type { Database, Db } from '../db/database.js';
import { deleteAlertsTo, takeDueAlerts } from '../repositories/inventory/stock-alerts.js';
import { dropWaitingMailTo } from '../repositories/mail/outbox.js';
import type { MailServices } from './mail/queue.js';
import { queueMails } from './mail/queue.js';
import { unsubscribeLink } from './mail/unsubscribe.js';
import type { Services } from './services.js';

const TEMPLATE = 'back-in-stock';
const BATCH_SIZE = 100;

/** Looks at the stock again, so units that have sold since the restock leave their subscribers waiting. */
export async function sendSomeStockAlerts(
  services: MailServices & Pick<Services, 'secret'>,
  tx: Db,
  productId: number,
): Promise<'unfinished' | 'done'> {
  const alerts = await takeDueAlerts(tx, productId, BATCH_SIZE);
  const requests = alerts.map((alert) => {
    const { email, variantId, customerId, subscriberName: name } = alert;
    const { url, headers } = unsubscribeLink(services, 'alerts', email);
    const values = { alert, unsubscribeUrl: url };
    return { to: email, template: TEMPLATE, values, headers, alert: { variantId, customerId, name } };
  });
  await queueMails(services, tx, requests);
  return alerts.length === BATCH_SIZE ? 'unfinished' : 'done';
}

export function cancelStockAlerts(db: Database, email: string): Promise<void> {
  return db.transaction(async (tx) => {
    await deleteAlertsTo(tx, email);
    await dropWaitingMailTo(tx, email, TEMPLATE, 'The reader has cancelled their stock alerts since.');
  });
}
