import { z } from 'zod';
import { deleteOldAlerts } from '../repositories/inventory/stock-alerts.js';
import { sendSomeStockAlerts } from '../services/inventory.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const ALERT_DAYS = 365;

const restock = z.object({ productId: z.number() });

export function inventoryTasks(services: Services): Task[] {
  const { db } = services;
  return [
    { name: 'prune-stock-alerts', cron: '19 3 * * *', run: () => deleteOldAlerts(db, ALERT_DAYS) },
    // Only version 1 queued this one.
    {
      name: 'send-stock-alerts',
      async run(payload): Promise<void> {
        const { productId } = restock.parse(payload);
        while ((await db.transaction((tx) => sendSomeStockAlerts(services, tx, productId))) === 'unfinished');
      },
    },
  ];
}
