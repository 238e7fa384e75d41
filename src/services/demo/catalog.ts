import type { Database } from '../../db/database.js';
import { readDemoDepartments, readDemoFilters } from '../../integrations/demo-files.js';
import { type DemoTable, markDemoRows } from '../../repositories/demo/rows.js';
import { importRecords } from '../import/import-records.js';
import { loadShop } from '../settings/settings.js';
import { attachDemoPictures } from './pictures.js';
import { demoOutline, demoRecords } from './records.js';

const CATALOG_TABLES: DemoTable[] = [
  'departments',
  'categories',
  'products',
  'attribute_types',
  'attribute_values',
];

export async function addDemoCatalog(tx: Database): Promise<void> {
  const departments = await readDemoDepartments();
  const outline = [...demoOutline(departments), ...(await readDemoFilters())];
  await importRecords(
    tx,
    { outline, products: demoRecords(departments) },
    {
      shop: await loadShop(tx),
      async onBatch(outcomes): Promise<void> {
        for (const { record, plan } of outcomes) {
          if (!plan.ok) throw new Error(`The demo's ${record.name}: ${plan.message.text}`);
          await attachDemoPictures(tx, plan.value.change, record.source);
        }
      },
    },
  );
  for (const table of CATALOG_TABLES) await markDemoRows(tx, table);
}
