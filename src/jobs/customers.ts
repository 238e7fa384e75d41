import { z } from 'zod';
import { deleteUnclaimedCustomers } from '../repositories/customers/customers.js';
import { deleteExpiredTokens } from '../repositories/customers/tokens.js';
import { OFFER_RESET, offerReset } from '../services/customers/passwords.js';
import type { Services } from '../services/services.js';
import type { Task } from './task.js';

const UNCLAIMED_ACCOUNT_DAYS = 30;

const resetRequest = z.object({ email: z.string(), next: z.string().optional() });

export function customerTasks(services: Services): Task[] {
  const { db, config } = services;
  return [
    {
      name: OFFER_RESET,
      run(payload): Promise<void> {
        const { email, next } = resetRequest.parse(payload);
        return offerReset(services, email, next);
      },
    },

    {
      name: 'prune-accounts',
      cron: '17 3 * * *',
      async run(): Promise<void> {
        await deleteExpiredTokens(db);

        // Without a mail server nobody can confirm.
        if (config.smtpUrl) await deleteUnclaimedCustomers(db, UNCLAIMED_ACCOUNT_DAYS);
      },
    },
  ];
}
