import type { Database, Db } from '../../db/database.js';
import { demoSettings } from '../../domain/demo.js';
import { shopSettings } from '../../domain/settings/shop.js';
import { readDemoShop } from '../../integrations/demo-files.js';
import { isNewShop, lockDemo } from '../../repositories/demo/rows.js';
import { saveSettings } from '../../repositories/settings/settings.js';
import type { PictureServices } from '../pictures.js';
import { addDemoCatalog } from './catalog.js';
import { addDemoContent } from './content.js';
import { addDemoOrders } from './orders.js';
import { copyDemoPictures } from './pictures.js';
import { addDemoReviews } from './reviews.js';
import { addDemoSelling } from './selling.js';

/** Lets code that opens its own transactions take part in `tx`. */
function joining(db: Database, tx: Db): Database {
  return { ...db, ...tx, transaction: (work) => work(tx) };
}

/** Fills a shop that has never had data, all or nothing. Tells whether this call did so. */
export async function installDemo(services: PictureServices): Promise<boolean> {
  const { db } = services;
  if (!(await isNewShop(db))) return false;
  await copyDemoPictures(services);
  return db.transaction(async (tx) => {
    await lockDemo(tx);
    if (!(await isNewShop(tx))) return false;

    await saveSettings(tx, shopSettings, await readDemoShop());
    await addDemoCatalog(joining(db, tx));
    await addDemoSelling(tx);
    await addDemoOrders(tx);
    await addDemoContent(tx);
    await addDemoReviews(tx);
    await saveSettings(tx, demoSettings, { installed: true, active: true });
    return true;
  });
}
