import type { Database } from '../../db/database.js';
import { demoSettings } from '../../domain/demo.js';
import { readDemoShop } from '../../integrations/demo-files.js';
import {
  deleteEmptyDemoSections,
  deleteUnusedDemoFilters,
  listDemoProducts,
} from '../../repositories/demo/catalog.js';
import { deleteSampleReviews } from '../../repositories/demo/reviews.js';
import {
  deleteUntouchedDemoRows,
  forgetDemoRows,
  lockDemo,
  resetDemoSettings,
} from '../../repositories/demo/rows.js';
import { deleteDemoSelling } from '../../repositories/demo/selling.js';
import { loadSection, saveSettings } from '../../repositories/settings/settings.js';
import { deleteProducts } from '../catalog/write-products.js';
import { removeSampleOrders } from './orders.js';

export interface RemovalOptions {
  /** Also deletes the demo's products that the owner has edited, which otherwise become theirs. */
  editedToo?: boolean;
}

/** Takes out what the demo brought, all or nothing, and leaves whatever the owner has added or relies on. */
export async function removeDemo(
  { db }: { db: Database },
  { editedToo = false }: RemovalOptions = {},
): Promise<void> {
  await db.transaction(async (tx) => {
    await lockDemo(tx);
    if (!(await loadSection(tx, demoSettings)).active) return;

    await removeSampleOrders(tx);
    const products = (await listDemoProducts(tx)).filter(({ edited }) => editedToo || !edited);
    await deleteProducts(
      tx,
      null,
      products.map(({ id }) => id),
    );
    await deleteSampleReviews(tx);
    await deleteEmptyDemoSections(tx);
    await deleteUnusedDemoFilters(tx);
    await deleteDemoSelling(tx);
    await deleteUntouchedDemoRows(tx, 'pages');
    await deleteUntouchedDemoRows(tx, 'synonyms');
    await resetDemoSettings(tx, await readDemoShop());
    await forgetDemoRows(tx);
    await saveSettings(tx, demoSettings, { active: false });
  });
}
