import { z } from 'zod';
import { settingsSection } from './settings/shop.js';

export const MARKETPLACES =
  'com ca com.mx com.br co.uk ie de fr it es nl com.be pl se com.tr ae sa eg in co.jp sg com.au'
    .split(' ')
    .map((ending) => `www.amazon.${ending}`);

const schema = z.object({
  enabled: z.boolean().default(false),
  title: z.string().default('From Amazon'),
  keywords: z.string().default(''),
  tag: z.string().default(''),
  marketplace: z.string().default('www.amazon.com'),
});

export const partnerSettings = settingsSection('partner', schema);

export type PartnerSettings = z.output<typeof schema>;
export type PartnerSearch = Pick<PartnerSettings, 'keywords' | 'tag' | 'marketplace'>;

export interface PartnerItem {
  title: string;
  brand: string | null;
  /** Carries the associate tag, and must be used unchanged. */
  url: string;
  /** On Amazon's own host, since its pictures may not be copied. */
  pictureUrl: string | null;
  /** As Amazon words it, in the marketplace's currency. */
  price: string | null;
}

export interface PartnerFeed {
  items: PartnerItem[];
  fetchedAt: Date | null;
  problem: string | null;
  triedAt: Date;
}

/** Amazon lets a price be kept for an hour, and all else for a day. */
const PRICE_LIFE_MS = 3_600_000;
export const ITEM_LIFE_MS = 24 * 3_600_000;

export function searchOf({ keywords, tag, marketplace }: PartnerSettings): PartnerSearch {
  return { keywords, tag, marketplace };
}

/** Decided as the page is drawn, so that the rules hold even when no job has run. */
export function showableItems(feed: PartnerFeed | undefined, now: Date): PartnerItem[] {
  if (!feed?.fetchedAt) return [];
  const age = now.getTime() - feed.fetchedAt.getTime();
  if (age >= ITEM_LIFE_MS) return [];
  return age < PRICE_LIFE_MS ? feed.items : feed.items.map((item) => ({ ...item, price: null }));
}
