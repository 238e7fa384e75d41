import { z } from 'zod';
import { OUTBOX_DAYS } from '../domain/mail/mail.js';
import { deleteOldMail } from '../repositories/mail/outbox.js';
import { hasWaitingMail } from '../repositories/mail/queue.js';
import { deliverMail } from '../services/mail/deliver.js';
import { DELIVER_MAIL, queueDelivery } from '../services/mail/queue.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const oneMessage = z.object({ id: z.number() });

export function mailTasks(services: Services): Task[] {
  const { db } = services;
  async function deliverIfAnyWaits(): Promise<void> {
    if (await hasWaitingMail(db)) await queueDelivery(db);
  }

  return [
    { name: DELIVER_MAIL, run: (_payload, { stop }) => deliverMail(services, stop) },
    {
      // Version 1 queued one for each message.
      name: 'send-mail',
      run(payload): Promise<void> {
        oneMessage.parse(payload);
        return deliverIfAnyWaits();
      },
    },
    // For mail whose job was lost, or was put off for up to half an hour by version 1.
    { name: 'sweep-outbox', cron: '* * * * *', run: deliverIfAnyWaits },
    { name: 'prune-outbox', cron: '23 3 * * *', run: () => deleteOldMail(db, OUTBOX_DAYS) },
  ];
}
