import { z } from 'zod';
import { DAY, fromNow } from '../platform/clock.js';
import { deleteWebhookEvents } from '../repositories/payments/attempts.js';
import { advanceOrder } from '../services/orders/pipeline.js';
import { ADVANCE_ORDER, CHECK_PAYMENT } from '../services/orders/schedule.js';
import { sweepOrders } from '../services/orders/sweep.js';
import { checkPaymentIfDue } from '../services/payments/check.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const WEBHOOK_EVENTS_KEPT_FOR = 90 * DAY;

const ofOrder = z.object({ orderId: z.number() });
const ofAttempt = z.object({ reference: z.string() });

export function orderTasks(services: Services): Task[] {
  return [
    { name: ADVANCE_ORDER, run: (payload) => advanceOrder(services, ofOrder.parse(payload).orderId) },
    {
      name: CHECK_PAYMENT,
      run: (payload) => checkPaymentIfDue(services, ofAttempt.parse(payload).reference),
    },
    { name: 'sweep-orders', cron: '* * * * *', run: () => sweepOrders(services) },
    {
      name: 'forget-webhook-events',
      cron: '41 3 * * *',
      run: () => deleteWebhookEvents(services.db, fromNow(services.db.clock, -WEBHOOK_EVENTS_KEPT_FOR)),
    },
  ];
}
