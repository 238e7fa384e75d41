import type { Db } from '../../db/database.js';
import { salePricesOf } from '../../domain/catalog/sales.js';
import { setReducedVariants, type VariantOnSale } from '../../repositories/catalog/sales.js';
import { loadShop } from '../settings/settings.js';

/** A variant that is about to be written. A price that is left out stays. */
export interface PricedRow {
  id: number;
  productId: number;
  price?: number | null;
  salePrice?: number | null;
}

/**
 * Runs `write` with the sale price that each row should have under the timed sales that are on. A row that no sale
 * concerns is not among them. `stored` are the variants of the rows' products.
 */
export async function withSalePrices(
  tx: Db,
  stored: VariantOnSale[],
  rows: PricedRow[],
  write: (salePrices: Map<number, number | null>) => Promise<void>,
): Promise<void> {
  if (stored.length === 0) return write(new Map());
  const { digits } = await loadShop(tx);
  const byId = new Map(stored.map((variant) => [variant.id, variant]));
  const byProduct = new Map(stored.map(({ productId, reductions }) => [productId, reductions]));
  const priced = rows.flatMap(({ id, productId, ...given }) => {
    const [before, reductions] = [byId.get(id), byProduct.get(productId)];
    const { price = before?.price ?? null, salePrice = before?.ownSalePrice ?? null } = given;
    return reductions ? { id, ...salePricesOf({ price, ownSalePrice: salePrice, reductions }, digits) } : [];
  });
  await write(new Map(priced.map(({ id, salePrice }) => [id, salePrice])));
  await setReducedVariants(
    tx,
    priced.map(({ id }) => id),
    priced.flatMap(({ id, salePrice, replaced }) => (replaced ? { id, salePrice, ...replaced } : [])),
  );
}
