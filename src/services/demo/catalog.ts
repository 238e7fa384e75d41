import type { Database } from '../../db/database.js';
import { readDemoDepartments, readDemoFilters } from '../../integrations/demo-files.js';
import { type DemoTable, markDemoRows } from '../../repositories/demo/rows.js';
import { writeCatalog } from '../catalog/write-catalog.js';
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
  await writeCatalog(
    tx,
    { outline, products: demoRecords(departments) },
    {
      shop: await loadShop(tx),
      async onBatch(outcomes): Promise<void> {
        for (const outcome of outcomes) {
          if ('refusal' in outcome) throw new Error(`The demo's ${outcome.record.name}: ${outcome.refusal}`);
          await attachDemoPictures(tx, outcome.plan.id, outcome.record.source);
        }
      },
    },
  );
  for (const table of CATALOG_TABLES) await markDemoRows(tx, table);
}
