import { z } from 'zod';
import { settingsSection } from '../settings.js';

/** Rates belong to the shipping regions. */
export const taxSettings = settingsSection(
  'tax',
  z.object({
    pricesIncludeTax: z.boolean().default(false),
    taxShipping: z.boolean().default(false),
  }),
);

export const orderSettings = settingsSection(
  'orders',
  z.object({
    /** Blank sends the supplier's mail to the shop's own address. */
    supplierEmail: z.string().default(''),
    /** Skips the supplier's stock check when every line came out of tracked stock. */
    autoConfirmStock: z.boolean().default(false),
    /** How long an unpaid order keeps its stock. */
    unpaidMinutes: z.number().default(60),
    /** The same for a bank transfer, or a payment that the gateway is still reviewing. */
    transferDays: z.number().default(7),
  }),
);

export const offlinePaymentSettings = settingsSection(
  'offline-payments',
  z.object({
    bankTransfer: z.boolean().default(false),
    /** The account to pay into, as the buyer should read it. A transfer is not offered without it. */
    bankDetails: z.string().default(''),
    cashOnDelivery: z.boolean().default(false),
  }),
);
