import { z } from 'zod';
import { settingsSection } from './settings/shop.js';

export const demoSettings = settingsSection(
  'demo',
  z.object({
    /** Stays true after the demo is removed, so that it never comes back. */
    installed: z.boolean().default(false),
    /** Whether the demo is in the shop now. */
    active: z.boolean().default(false),
  }),
);
