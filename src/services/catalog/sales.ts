import type { Database, Db } from '../../db/database.js';
import type { SaleDraft } from '../../domain/catalog/sales.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/locks.js';
import { updateVariants } from '../../repositories/catalog/product-writes.js';
import {
  closeSale,
  findNextSwitch,
  findSaleProductIds,
  findSaleToReprice,
  insertSale,
  loadVariantsOnSale,
  markRepriced,
  switchSales,
  updateSale,
} from '../../repositories/catalog/sales.js';
import { queueJob } from '../../repositories/system/jobs.js';
import { editCatalog } from './editing.js';
import { withSalePrices } from './sale-prices.js';

export const RUN_SALES = 'run-sales';
export const PRODUCTS_PER_REPRICING = 200;

/**
 * Gives the products the prices that the sales which are on call for. Doing so twice changes nothing. The owner's
 * own prices stay, so this is no edit of the products.
 */
async function reprice(tx: Db, productIds: number[]): Promise<void> {
  await lockProducts(tx, productIds);
  await lockVariantsOf(tx, productIds);
  const stored = await loadVariantsOnSale(tx, productIds);
  const rows = stored.map(({ id, productId }) => ({ id, productId }));
  await withSalePrices(tx, stored, rows, (salePrices) =>
    updateVariants(
      tx,
      stored.flatMap(({ id, salePrice }) =>
        salePrice === salePrices.get(id) ? [] : { id, salePrice: salePrices.get(id) },
      ),
    ),
  );
}

/**
 * Starts and ends the sales that are due, and reprices one batch of products. It then queues itself for the next
 * batch, or for the next start or end. A job whose moment passed while the shop was down runs as the shop starts.
 */
async function takeStep(tx: Db): Promise<void> {
  await switchSales(tx);
  const sale = await findSaleToReprice(tx);
  if (sale) {
    const ids = await findSaleProductIds(tx, sale.id, sale.repricedThrough, PRODUCTS_PER_REPRICING);
    await reprice(tx, ids);
    await markRepriced(tx, sale.id, ids[PRODUCTS_PER_REPRICING - 1] ?? null);
  }
  const now = tx.clock.now();
  const next = (await findSaleToReprice(tx)) ? now : await findNextSwitch(tx);
  if (next) await queueJob(tx, RUN_SALES, {}, { jobKey: RUN_SALES, delayMs: next.getTime() - now.getTime() });
}

export function runSales(db: Database): Promise<void> {
  return editCatalog(db, takeStep);
}

/** A small sale is in force by the time that the owner is answered. */
function changeSales<Value>(db: Database, change: (tx: Db) => Promise<Value>): Promise<Value> {
  return editCatalog(db, async (tx) => {
    const value = await change(tx);
    await takeStep(tx);
    return value;
  });
}

export function addSale(db: Database, sale: SaleDraft, productIds: readonly number[]): Promise<number> {
  return changeSales(db, (tx) => insertSale(tx, sale, productIds));
}

export function editSale(db: Database, id: number, sale: SaleDraft): Promise<void> {
  return changeSales(db, (tx) => updateSale(tx, id, sale));
}

export function endSale(db: Database, id: number): Promise<void> {
  return changeSales(db, (tx) => closeSale(tx, id));
}
