import { changePrice, type PriceChange } from './price-change.js';

export const MAX_SALE_PRODUCTS = 250_000;
export const KEEP_PRICES_DAYS = 730;

/** Its `value` is what comes off, and so is above zero. */
export type Reduction = PriceChange;

export interface SaleDraft extends Reduction {
  name: string;
  startsAt: Date;
  endsAt: Date | null;
}

export interface Sale extends SaleDraft {
  id: number;
  isOn: boolean;
  /** Whether some of its products have yet to get the prices that `isOn` calls for. */
  isRepricing: boolean;
  products: number;
}

export type SaleStanding = 'Scheduled' | 'Starting' | 'Running' | 'Ending' | 'Ended' | 'Cancelled';

export function isOver<Dated extends Pick<Sale, 'endsAt'>>(
  sale: Dated,
  now: Date,
): sale is Dated & { endsAt: Date } {
  return sale.endsAt !== null && sale.endsAt <= now;
}

export function standingOf(sale: Sale, now: Date): SaleStanding {
  const { startsAt, isOn, isRepricing } = sale;
  if (startsAt <= now && !isOver(sale, now)) return isOn && !isRepricing ? 'Running' : 'Starting';
  if (isOn || isRepricing) return 'Ending';
  if (!isOver(sale, now)) return 'Scheduled';
  return sale.endsAt <= startsAt ? 'Cancelled' : 'Ended';
}

export interface SalePrices {
  salePrice: number | null;
  /** The owner's own sale price, for as long as a sale's stands in its place. */
  replaced?: { ownSalePrice: number | null };
}

/** A variant's prices as the owner set them, and the reductions of its product's sales that are on. */
export interface OwnPrices {
  price: number | null;
  ownSalePrice: number | null;
  reductions: Reduction[];
}

/** Undefined when it would not lower the price, or would make it free. */
export function reducedPrice(price: number, reduction: Reduction, digits: number): number | undefined {
  const reduced = changePrice(price, { ...reduction, value: -reduction.value }, digits);
  return reduced !== undefined && reduced < price ? reduced : undefined;
}

/**
 * Sales never add up: each comes off the list price, and the lowest result holds, unless the owner's own sale price
 * is lower still.
 */
export function salePricesOf({ price, ownSalePrice, reductions }: OwnPrices, digits: number): SalePrices {
  if (price === null) return { salePrice: ownSalePrice };
  const own = ownSalePrice !== null && ownSalePrice < price ? ownSalePrice : null;
  const lowest = Math.min(...reductions.map((reduction) => reducedPrice(price, reduction, digits) ?? price));
  return lowest < (own ?? price)
    ? { salePrice: lowest, replaced: { ownSalePrice: own } }
    : { salePrice: own };
}
