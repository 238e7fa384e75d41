import type { Database, Db } from '../../db/database.js';
import { rangeName } from '../../domain/filters/range-names.js';
import { digitsIn } from '../../domain/settings/currencies.js';
import { type ShopSettings, shopSettings } from '../../domain/settings/shop.js';
import { endEdit, markFormerCurrency } from '../../repositories/catalog/edits.js';
import { isValueNameTaken, updateValue } from '../../repositories/filters/attribute-writes.js';
import { loadAttributes } from '../../repositories/filters/attributes.js';
import { addCurrencies, loadCurrencies } from '../../repositories/settings/currencies.js';
import { rescaleAmounts } from '../../repositories/settings/rescaling.js';
import { saveSettings } from '../../repositories/settings/settings.js';
import { editCatalog } from '../catalog/editing.js';
import { loadShop } from './settings.js';

/** A name with a figure in it, such as "Under $25", names the currency too. One such as "Budget" stays. */
async function renamePriceRanges(tx: Db, shop: ShopSettings): Promise<void> {
  for (const range of (await loadAttributes(tx)).ranges) {
    if (range.type.field !== 'price' || !/\p{Nd}/u.test(range.name)) continue;
    const name = rangeName('price', range, shop);
    if (!(await isValueNameTaken(tx, range.typeId, name))) await updateValue(tx, { ...range, name });
  }
}

async function switchCurrency(tx: Db, currency: string): Promise<void> {
  const shop = await loadShop(tx);
  if (shop.currency === currency) return;
  const digits = digitsIn(await loadCurrencies(tx), currency);
  await addCurrencies(tx, [{ code: currency, digits }]);
  if (digits !== shop.digits) {
    for (const id of await markFormerCurrency(tx, shop.currency)) await endEdit(tx, id, 'stopped');
    await rescaleAmounts(tx, digits - shop.digits);
  }
  await renamePriceRanges(tx, { ...shop, currency, digits });
  await saveSettings(tx, shopSettings, { currency });
}

/** Converts nothing: what was typed as 12.00 stays 12, whatever the new currency's decimals. */
export function changeCurrency(db: Database, currency: string): Promise<void> {
  // A listing with the old decimals would be wrong a hundredfold.
  return editCatalog(db, (tx) => switchCurrency(tx, currency), { mayLag: false });
}
