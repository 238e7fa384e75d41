import { z } from 'zod';
import { deleteUnclaimedCustomers } from '../repositories/customers/customers.js';
import { deleteExpiredTokens } from '../repositories/customers/tokens.js';
import { deleteOldAlerts } from '../repositories/inventory/stock-alerts.js';
import { OFFER_RESET, offerReset } from '../services/customers/passwords.js';
import { sendStockAlerts } from '../services/inventory.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const UNCLAIMED_ACCOUNT_DAYS = 30;
const ALERT_DAYS = 365;

const resetRequest = z.object({ email: z.string(), next: z.string().optional() });
const restock = z.object({ productId: z.number() });

export function accountTasks(services: Services): Task[] {
  const { db, config } = services;
  return [
    {
      name: OFFER_RESET,
      run(payload): Promise<void> {
        const { email, next } = resetRequest.parse(payload);
        return offerReset(services, email, next);
      },
    },
    // Queued by the trigger `queue_stock_alerts`.
    {
      name: 'send-stock-alerts',
      run: (payload) => sendStockAlerts(services, restock.parse(payload).productId),
    },
    {
      name: 'prune-accounts',
      cron: '17 3 * * *',
      async run(): Promise<void> {
        await deleteExpiredTokens(db);
        await deleteOldAlerts(db, ALERT_DAYS);
        // Without a mail server nobody can confirm.
        if (config.smtpUrl) await deleteUnclaimedCustomers(db, UNCLAIMED_ACCOUNT_DAYS);
      },
    },
  ];
}
