import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { importText } from '../../support/imports.js';
import { useShop } from '../../support/shop.js';

const folder = process.env.SHARED_DIR && path.join(process.env.SHARED_DIR, 'data');
if (!folder) process.stderr.write("Skipping real shops' files: SHARED_DIR is unset.\n");

describe.skipIf(!folder)('a real shop’s file', () => {
  const shop = useShop();

  it.each([
    ['shopify/apparel.csv', { created: 25, newVariants: 96 }],
    ['shopify/bicycles.csv', { created: 284, newVariants: 1121, newDrafts: 58 }],
    ['shopify/fashion.csv', { created: 997, newVariants: 3684 }],
    ['shopify/jewelry.csv', { created: 19, newVariants: 24 }],
    ['shopify/new-headers.csv', { created: 2, newVariants: 15 }],
    ['shopify/jewellers.csv', { created: 1243, newVariants: 1654 }],
    ['shopify/plants-fr.csv', { created: 40, newVariants: 111 }],
    ['woocommerce/sample-products.csv', { created: 15 }],
    ['woocommerce/sample.csv', { created: 5 }],
    ['woocommerce/cactus-fr.csv', { created: 96, setAsideRows: 3 }],
    ['woocommerce/pharmacy-es.csv', { created: 49 }],
    ['woocommerce/large.csv', { created: 1057, newDrafts: 119 }],
    ['woocommerce/shop-ru.csv', { created: 9 }],
    ['spreadsheet/groceries.csv', { created: 27_554, setAsideRows: 1 }],
  ])('%s previews with its known counts', { timeout: 120_000 }, async (name, counts) => {
    const report = await importText(shop, await readFile(path.join(folder ?? '', name)), { dryRun: true });
    expect(report).toMatchObject({ setAsideRows: 0, ...counts });
  });
});
