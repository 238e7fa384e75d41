import { z } from 'zod';
import { OUTBOX_DAYS } from '../domain/mail.js';
import { deleteOldMail } from '../repositories/mail.js';
import { deliverMail } from '../services/mail/deliver.js';
import { SEND_MAIL } from '../services/mail/queue.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const delivery = z.object({ id: z.number() });

export function mailTasks(services: Services): Task[] {
  return [
    {
      name: SEND_MAIL,
      run: (payload, { isLast }) => deliverMail(services, delivery.parse(payload).id, isLast),
    },
    { name: 'prune-outbox', cron: '23 3 * * *', run: () => deleteOldMail(services.db, OUTBOX_DAYS) },
  ];
}
