import type { Database, Db } from '../../db/database.js';
import { changeOf } from '../../domain/catalog/product-change.js';
import { type SaleDraft, salePricesOf } from '../../domain/catalog/sales.js';
import { type Actor, THE_SHOP } from '../../domain/events.js';
import { groupBy } from '../../platform/group-by.js';
import { endEdit, holdEdit, insertEdit } from '../../repositories/catalog/edits.js';
import { lockProducts, lockVariantsOf } from '../../repositories/catalog/locks.js';
import {
  closeSale,
  findNextSwitch,
  findSaleProductIds,
  findSaleToReprice,
  insertSale,
  loadVariantsOnSale,
  markRepriced,
  type Repricing,
  setReducedVariants,
  switchSales,
  updateSale,
} from '../../repositories/catalog/sales.js';
import { queueJob } from '../../repositories/system/jobs.js';
import { loadShop } from '../settings/settings.js';
import { editCatalog } from './editing.js';
import { writeProducts } from './write-products.js';

export const RUN_SALES = 'run-sales';
export const PRODUCTS_PER_REPRICING = 200;

/** Gives the products the prices that the sales which are on call for. Doing so twice changes nothing. */
async function reprice(tx: Db, editId: number, productIds: number[]): Promise<void> {
  await lockProducts(tx, productIds);
  await lockVariantsOf(tx, productIds);
  const { digits } = await loadShop(tx);
  const variants = (await loadVariantsOnSale(tx, productIds)).map((stored) => ({
    stored,
    ...salePricesOf(stored, digits),
  }));
  await setReducedVariants(
    tx,
    variants.map(({ stored }) => stored.id),
    variants.flatMap(({ stored: { id }, salePrice, replaced }) =>
      replaced ? { id, salePrice, ...replaced } : [],
    ),
  );
  const changed = variants.filter(({ stored, salePrice }) => stored.salePrice !== salePrice);
  const changes = [...groupBy(changed, ({ stored }) => stored.productId)].map(([productId, own]) =>
    changeOf(productId, {
      variants: own.map(({ stored: { id }, salePrice }) => ({ id, isNew: false, fields: { salePrice } })),
    }),
  );
  await writeProducts(tx, editId, changes);
}

/** A sale's start is one edit, however many batches it takes, and so is its end. */
async function editOf(
  tx: Db,
  { id, name, isOn, repricedThrough, editId }: Repricing,
  actor: Actor,
): Promise<number> {
  if (editId && repricedThrough > 0 && (await holdEdit(tx, editId))) return editId;
  if (editId) await endEdit(tx, editId, 'stopped');
  const title = `The sale “${name}” ${isOn ? 'lowered prices' : 'ended'}`;
  return insertEdit(tx, { kind: 'sale', title, actor, parameters: { saleId: id, isOn } });
}

/**
 * Starts and ends the sales that are due, and reprices one batch of products. It then queues itself for the next
 * batch, or for the next start or end. A job whose moment passed while the shop was down runs as the shop starts.
 */
async function takeStep(tx: Db, actor: Actor): Promise<void> {
  await switchSales(tx);
  const sale = await findSaleToReprice(tx);
  if (sale) {
    const ids = await findSaleProductIds(tx, sale.id, sale.repricedThrough, PRODUCTS_PER_REPRICING);
    const editId = await editOf(tx, sale, actor);
    await reprice(tx, editId, ids);
    const through = ids[PRODUCTS_PER_REPRICING - 1] ?? null;
    await markRepriced(tx, sale.id, editId, through);
    if (through === null) await endEdit(tx, editId, 'done');
  }
  const now = tx.clock.now();
  const next = (await findSaleToReprice(tx)) ? now : await findNextSwitch(tx);
  if (next) await queueJob(tx, RUN_SALES, {}, { jobKey: RUN_SALES, delayMs: next.getTime() - now.getTime() });
}

export function runSales(db: Database): Promise<void> {
  return editCatalog(db, (tx) => takeStep(tx, THE_SHOP));
}

/** A small sale is in force by the time that the owner is answered. */
function changeSales<Value>(db: Database, actor: Actor, change: (tx: Db) => Promise<Value>): Promise<Value> {
  return editCatalog(db, async (tx) => {
    const value = await change(tx);
    await takeStep(tx, actor);
    return value;
  });
}

export function addSale(
  db: Database,
  sale: SaleDraft,
  productIds: readonly number[],
  actor: Actor,
): Promise<number> {
  return changeSales(db, actor, (tx) => insertSale(tx, sale, productIds));
}

export function editSale(db: Database, id: number, sale: SaleDraft, actor: Actor): Promise<void> {
  return changeSales(db, actor, (tx) => updateSale(tx, id, sale));
}

export function endSale(db: Database, id: number, actor: Actor): Promise<void> {
  return changeSales(db, actor, (tx) => closeSale(tx, id));
}
