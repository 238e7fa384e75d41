import { z } from 'zod';
import type { Services } from '../services/index.js';
import { deliverMail } from '../services/mail/deliver.js';
import { SEND_MAIL } from '../services/mail/queue.js';
import type { Task } from './task.js';

const delivery = z.object({ id: z.number() });

export function mailTasks(services: Services): Task[] {
  return [
    {
      name: SEND_MAIL,
      run: (payload, { isLast }) => deliverMail(services, delivery.parse(payload).id, isLast),
    },
  ];
}
