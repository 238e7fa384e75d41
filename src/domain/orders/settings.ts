import { z } from 'zod';
import { settingsSection } from '../settings/shop.js';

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
    /** The most tracked units that one buyer may have on order by transfer or cash on delivery. Null is no cap. */
    maxUnpaidUnits: z.number().nullable().default(50),
    /** The same for their value, in whole units of the currency. */
    maxUnpaidValue: z.number().nullable().default(null),
  }),
);
