import type { Db } from '../db/database.js';
import { takeDueAlerts } from '../repositories/inventory/stock-alerts.js';
import type { MailServices } from './mail/queue.js';
import { queueMail } from './mail/queue.js';
import { unsubscribeLink } from './mail/unsubscribe.js';
import type { Services } from './services.js';

const BATCH_SIZE = 100;

/** Looks at the stock again, so units that have sold since the restock leave their subscribers waiting. */
export async function sendSomeStockAlerts(
  services: MailServices & Pick<Services, 'secret'>,
  tx: Db,
  productId: number,
): Promise<'unfinished' | 'done'> {
  const alerts = await takeDueAlerts(tx, productId, BATCH_SIZE);
  for (const alert of alerts) {
    const { url, headers } = unsubscribeLink(services, 'alerts', alert.email);
    const values = { alert, unsubscribeUrl: url };
    await queueMail(services, tx, { to: alert.email, template: 'back-in-stock', values, headers });
  }
  return alerts.length === BATCH_SIZE ? 'unfinished' : 'done';
}
