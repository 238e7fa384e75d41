import { createHash } from 'node:crypto';
import type { Db } from '../../db/database.js';
import { computeTotals, sum, type Totals } from '../../domain/checkout.js';
import type { Address } from '../../domain/customers/address.js';
import { type Discount, discountFailure, UNKNOWN_CODE } from '../../domain/promotions.js';
import {
  type Delivery,
  deliveriesFor,
  type ShippingRegion,
  shippingRegionOf,
} from '../../domain/shipping/regions.js';
import { taxSettings } from '../../domain/tax.js';
import type { Failure } from '../../platform/result.js';
import { findDiscount } from '../../repositories/promotions/discounts.js';
import { loadShippingRegions } from '../../repositories/shipping.js';
import type { Settings } from '../settings/settings.js';
import { type Basket, loadBasket, type Source } from './basket.js';

/** What the shopper has told the checkout so far. */
export interface Draft {
  email?: string;
  /** Asked for only with a gift. Otherwise the address names the buyer. */
  buyerName?: string;
  address?: Address;
  methodId?: number | undefined;
  discountCode?: string;
  note?: string;
  gateway?: string;
}

/** A draft priced at this moment. Parts that the draft does not yet decide are undefined, and cost nothing. */
export interface Quote extends Basket {
  draft: Draft;
  regions: ShippingRegion[];
  destination: Address | undefined;
  region: ShippingRegion | undefined;
  deliveries: Delivery[];
  delivery: Delivery | undefined;
  discount: Discount | undefined;
  discountFailure: Failure | undefined;
  currency: string;
  totals: Totals;
}

async function applicableDiscount(
  { locale }: Settings,
  db: Db,
  { shopper }: Source,
  { discountCode: code, email = '' }: Draft,
  goods: number,
): Promise<Pick<Quote, 'discount' | 'discountFailure'>> {
  if (!code) return { discount: undefined, discountFailure: undefined };
  const found = await findDiscount(db, { code }, { email, customerId: shopper?.customerId ?? null });
  const refusal = found
    ? discountFailure(found, { goods, now: db.clock.now(), money: locale.money })
    : UNKNOWN_CODE;
  return { discount: refusal ? undefined : found, discountFailure: refusal };
}

export async function quoteFor(settings: Settings, db: Db, source: Source, draft: Draft): Promise<Quote> {
  const basket = await loadBasket(db, source);
  const lines = basket.lines.map(({ offer, quantity }) => ({ unitPrice: offer.price, quantity }));
  const { goods } = computeTotals({ lines });
  const { discount, discountFailure } = await applicableDiscount(settings, db, source, draft, goods);

  const regions = await loadShippingRegions(db);
  const destination = basket.gift?.address ?? draft.address;
  const region =
    destination && shippingRegionOf(regions, { country: destination.country, state: destination.region });
  const parcel = {
    grams: sum(basket.lines.map(({ offer, quantity }) => (offer.weight ?? 0) * quantity)),
    value: computeTotals({ lines, discount }).total,
  };
  const deliveries = region ? deliveriesFor(region, parcel) : [];
  // A list of methods would tell where a gift is going, so it takes the region's first.
  const delivery = basket.gift ? deliveries[0] : deliveries.find(({ id }) => id === draft.methodId);

  const { pricesIncludeTax, taxShipping } = settings.read(taxSettings);
  const tax = { rate: region?.taxRate ?? 0, included: pricesIncludeTax, onShipping: taxShipping };
  return {
    ...basket,
    ...{ draft, regions, destination, region, deliveries, delivery, discount, discountFailure },
    currency: settings.shop.currency,
    totals: computeTotals({ lines, discount, shipping: delivery?.price, tax }),
  };
}

/** Changes with anything that the review shows. It reaches the buyer, so a gift's address is not in it. */
export function fingerprint({ lines, gift, draft, currency, totals }: Quote): string {
  const items = lines.map(({ offer, quantity, chosenGift }) =>
    [offer.variantId, quantity].concat(chosenGift?.wishId ?? []),
  );
  const going = gift ? gift.listId : [draft.address, draft.methodId];
  return createHash('sha256')
    .update(JSON.stringify([items, going, draft.email, currency, totals]))
    .digest('base64url');
}
