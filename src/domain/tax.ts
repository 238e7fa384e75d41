import { z } from 'zod';
import { settingsSection } from './settings/shop.js';

/** Rates belong to the shipping regions. */
export const taxSettings = settingsSection(
  'tax',
  z.object({
    pricesIncludeTax: z.boolean().default(false),
    taxShipping: z.boolean().default(false),
  }),
);
