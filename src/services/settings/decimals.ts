import type { Db } from '../../db/database.js';
import { type Currencies, inferDigits } from '../../domain/settings/currencies.js';
import {
  addCurrencies,
  findMailedTotal,
  findOrderCurrencies,
  findPriceRanges,
  loadCurrencies,
} from '../../repositories/settings/currencies.js';

/**
 * The stored decimals. A shop that has none for its own currency is new, or was last opened by a version
 * that stored none, so they are written now for it and for the currencies of its orders.
 */
export async function settleCurrencies(db: Db, shopCurrency: string): Promise<Currencies> {
  const stored = await loadCurrencies(db);
  if (stored.has(shopCurrency)) return stored;
  const rows = [];
  // In one order, so that processes which start together do not wait for each other in a circle.
  for (const code of [...new Set([shopCurrency, ...(await findOrderCurrencies(db))])].sort()) {
    const ranges = code === shopCurrency ? await findPriceRanges(db) : [];
    rows.push({ code, digits: inferDigits(code, await findMailedTotal(db, code), ranges) });
  }
  await addCurrencies(db, rows);
  return loadCurrencies(db);
}
