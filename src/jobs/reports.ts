import { z } from 'zod';
import { countSales } from '../repositories/reports/sales-totals.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const payloadSchema = z.object({ orderId: z.int() });

export function reportTasks({ db }: Pick<Services, 'db'>): Task[] {
  return [
    // Only version 1 queued this one.
    {
      name: 'count-sales',
      run: (payload) => db.transaction((tx) => countSales(tx, [payloadSchema.parse(payload).orderId])),
    },
  ];
}
