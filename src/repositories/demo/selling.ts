import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { untouchedDemoIds } from './rows.js';

/** A region stays whole if the owner has edited it, or has edited or added any of its methods. */
export async function deleteDemoSelling(tx: Db): Promise<void> {
  await tx.run(sql`
    DELETE FROM shipping_regions
    WHERE id IN (${untouchedDemoIds('shipping_regions')})
      AND id NOT IN (SELECT region_id FROM shipping_methods WHERE id NOT IN (${untouchedDemoIds('shipping_methods')}))`);
  await tx.run(sql`DELETE FROM discounts WHERE id IN (${untouchedDemoIds('discounts')})`);
}
