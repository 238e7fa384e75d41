import { z } from 'zod';

export const DEFAULT_LOCALE = 'en-US';

/** One area's part of what the owner decides. Every field has a default, so a new shop needs no rows. */
export interface SettingsSection<Values> {
  name: string;
  schema: z.ZodType<Values>;
}

export function settingsSection<Values>(name: string, schema: z.ZodType<Values>): SettingsSection<Values> {
  return { name, schema };
}

const shopSchema = z.object({
  name: z.string().default('Haberdash'),
  tagline: z.string().default(''),
  /** A sentence or two for the front page and for search engines. */
  introduction: z.string().default(''),
  /** Shown to shoppers, and the address that the shop's own notices go to. */
  email: z.string().default(''),
  postalAddress: z.string().default(''),
  logo: z.object({ key: z.string(), width: z.number(), height: z.number() }).nullable().default(null),
  accentColour: z.string().default('#8c2f39'),
  paperColour: z.string().default('#faf6ef'),
  currency: z.string().default('USD'),
  locale: z.string().default(DEFAULT_LOCALE),
  timeZone: z.string().default('UTC'),
  pageSize: z.number().default(24),
  /** Listings and searches leave out variants that cannot be bought. Their own pages stay. */
  hideSoldOut: z.boolean().default(false),
  /** A reduced price is shown with the lowest of the 30 days before it. */
  showLowestPrice: z.boolean().default(false),
});

export interface ShopSettings extends z.infer<typeof shopSchema> {
  /** The decimals of `currency`. They are stored with the currency, and are not the owner's to choose. */
  digits: number;
}

export const shopSettings = settingsSection('shop', shopSchema);
