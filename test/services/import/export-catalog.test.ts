import { parse } from 'csv-parse/sync';
import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { importRecords } from '../../../src/services/import/import-records.js';
import { exportText, importText } from '../../support/imports.js';
import { type TestShop, useShop } from '../../support/shop.js';

const source = useShop();
const target = useShop();

function catalogOf({ db }: TestShop) {
  return Promise.all([
    db.rows(sql`
      SELECT to_jsonb(p) - '{id,created_at,updated_at,version}'::text[] AS product,
             ARRAY(SELECT to_jsonb(v) - '{id,product_id}'::text[] FROM variants v WHERE product_id = p.id ORDER BY position) AS variants,
             ARRAY(SELECT slug::text FROM categories JOIN product_categories ON id = category_id WHERE product_id = p.id ORDER BY 1) AS categories,
             ARRAY(SELECT name::text FROM attribute_values JOIN associations ON id = value_id WHERE product_id = p.id ORDER BY 1) AS attributes,
             (SELECT count(*) FROM related_products WHERE p.id IN (low_id, high_id)) AS related
      FROM products p ORDER BY slug`),
    db.rows(sql`SELECT slug, name, description FROM departments ORDER BY position`),
    db.rows(sql`SELECT slug, name, description, parent_id IS NULL AS top FROM categories ORDER BY slug`),
    db.rows(sql`SELECT slug, name, lower_bound, upper_bound FROM attribute_values ORDER BY slug, name`),
  ]);
}

describe('an exported catalogue', () => {
  let csv = '';
  beforeAll(async () => {
    await importRecords(
      source.db,
      {
        outline: [
          { kind: 'department', name: 'Stage', slug: 'theatre', description: 'All for the stage.' },
          { kind: 'category', department: 'Stage', name: 'Empty', description: 'Nothing yet.' },
        ],
        products: [
          {
            slug: 'formula',
            name: '=SUM(A1) &amp; more',
            summary: '+1 for "style"',
            description: '<p>Line one</p>\n<p>Crème; two</p>',
            tags: ['@home', 'a, b'],
            featuredOnFront: true,
            categories: [
              { department: 'Stage', names: ['Props', 'Big > small'] },
              { department: 'Street', names: ['Props'] },
            ],
            attributes: [
              { name: 'Brand', values: ['-Acme', 'Second'] },
              { name: 'Ratio: w/h', values: ['16:9'] },
            ],
            optionNames: ['Size', 'Colour', 'Fit', 'Trim'],
            variants: [
              {
                sku: '007',
                options: ['S', 'Red', 'Slim', '-'],
                price: 1000,
                salePrice: 800,
                stock: 0,
                weight: 5,
              },
              { sku: "'x", options: ['M', 'Red', 'Slim', '-'], price: 9000 },
            ],
            related: [{ slug: 'draft' }],
          },
          { slug: 'draft', name: "'Tis a draft", reviewsEnabled: false, variants: [{}] },
          {
            name: 'Книга',
            externalUrl: 'https://books.example/1',
            externalLabel: 'Buy',
            variants: [{ price: 30_000 }],
          },
        ],
      },
      { shop: source.services.settings.shop },
    );
    csv = await exportText(source);
  });

  it('opens in Excel as UTF-8, with no cell that runs as a formula', () => {
    expect(csv.startsWith('\ufeffHandle,Title,')).toBe(true);
    const cells = parse(csv, { bom: true }).flat();
    expect(cells).toContain("'007");
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  });

  it('gives an empty shop the same catalogue', async () => {
    expect(await importText(target, csv)).toMatchObject({ created: 3, problems: [], unusedColumns: [] });
    expect(await catalogOf(target)).toEqual(await catalogOf(source));
  });

  it('changes nothing in the shop that it came from', async () => {
    expect(await importText(source, csv)).toMatchObject({ created: 0, changed: 0, newCategories: 0 });
  });
});
