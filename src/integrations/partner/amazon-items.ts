import { z } from 'zod';
import type { PartnerItem } from '../../domain/partner.js';

/** What to ask for, so that the reply has the fields read below. */
export const RESOURCES = [
  'images.primary.large',
  'itemInfo.title',
  'itemInfo.byLineInfo',
  'offersV2.listings.price',
];

const words = z.string().transform((text) => text.replace(/[\p{Cc}\p{Cs}]+/gu, ' ').trim());
const shown = z.object({ displayValue: words });

const listing = z.object({
  price: z.object({ money: z.object({ displayAmount: words }).nullish() }).nullish(),
  violatesMAP: z.boolean().nullish(),
});

const item = z.object({
  detailPageURL: z.url({ protocol: /^https$/ }),
  itemInfo: z.object({ title: shown, byLineInfo: z.object({ brand: shown.nullish() }).nullish() }),
  images: z
    .object({ primary: z.object({ large: z.object({ url: z.url() }).nullish() }).nullish() })
    .nullish(),
  offersV2: z.object({ listings: z.array(listing).nullish() }).nullish(),
});

/** Undefined for an item without a title or a link, which is left out rather than failing the rest. */
export function readItem(sent: unknown, pictureOrigin: string): PartnerItem | undefined {
  const { data } = item.safeParse(sent);
  if (!data) return undefined;
  const picture = data.images?.primary?.large?.url;
  const offer = data.offersV2?.listings?.[0];
  return {
    title: data.itemInfo.title.displayValue,
    brand: data.itemInfo.byLineInfo?.brand?.displayValue ?? null,
    url: data.detailPageURL,
    pictureUrl: picture && new URL(picture).origin === pictureOrigin ? picture : null,
    // A price below the maker's minimum advertised price may be shown only on Amazon.
    price: offer?.violatesMAP ? null : (offer?.price?.money?.displayAmount ?? null),
  };
}
