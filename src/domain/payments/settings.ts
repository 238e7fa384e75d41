import { z } from 'zod';
import { settingsSection } from '../settings/shop.js';

export const offlinePaymentSettings = settingsSection(
  'offline-payments',
  z.object({
    bankTransfer: z.boolean().default(false),
    /** The account to pay into, as the buyer should read it. A transfer is not offered without it. */
    bankDetails: z.string().default(''),
    cashOnDelivery: z.boolean().default(false),
  }),
);
