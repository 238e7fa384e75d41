import { deflateRawSync } from 'node:zlib';
import sql from 'sql-template-tag';
import { usualDigits } from '../../src/domain/settings/currencies.js';
import type { CatalogFile } from '../../src/integrations/catalog-files/catalog-file.js';
import { readProducts } from '../../src/integrations/catalog-files/read-products.js';
import { type ReadingChoices, recogniseFile } from '../../src/integrations/catalog-files/recognise.js';
import { exportCatalog } from '../../src/services/import/export-catalog.js';
import { type ImportOptions, importFile } from '../../src/services/import/import-file.js';
import type { TestShop } from './shop.js';

type Content = string | Buffer;

export function fileOf(content: Content, chunkBytes = 65_536): CatalogFile {
  const bytes = Buffer.from(content);
  return {
    name: 'products.csv',
    size: bytes.length,
    async *read() {
      for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
    },
  };
}

/** What a file says, without a shop. */
export async function readFile(
  content: Content | CatalogFile,
  choices: ReadingChoices = {},
  currency = 'USD',
) {
  const file = typeof content === 'string' || Buffer.isBuffer(content) ? fileOf(content) : content;
  const { table, createFormat, decimal } = await recogniseFile(file, choices, 'en-US');
  const format = createFormat();
  const problems: string[] = [];
  const notes: string[] = [];
  const read = await readProducts(table, format, {
    currency,
    digits: usualDigits(currency),
    decimal,
    note: (message) => notes.push(message),
    setAside: (_, { row, column = -1, message }) =>
      problems.push(`${row.line} ${table.header[column] ?? ''}: ${message}`),
  });
  const products = [];
  for await (const { rows: _, ...product } of read.products) products.push(product);
  return { format: format.name, products, problems, notes, unused: read.unusedColumns };
}

export async function importText(shop: TestShop, content: Content, options: ImportOptions = {}) {
  const { report, setAside } = await importFile(
    shop.services,
    await recogniseFile(fileOf(content), {}, 'en-US'),
    options,
  );
  return { ...report, setAsideFile: setAside.toBuffer().toString() };
}

export async function exportText(shop: TestShop) {
  let text = '';
  for await (const part of (await exportCatalog(shop.services)).csv) text += part;
  return text;
}

export function variantsOf(shop: TestShop, slug: string) {
  return shop.db.rows<{ id: number; sku: string; options: string[]; price: number; stock: number }>(sql`
    SELECT v.id, sku, options, price, sale_price, stock, weight
    FROM variants v JOIN products p ON p.id = v.product_id
    WHERE p.slug = ${slug} ORDER BY v.position, v.id`);
}

/** Only the local headers, which is all that a streaming reader looks at. */
function zip(entries: Record<string, string | Buffer>) {
  const parts = Object.entries(entries).flatMap(([name, text]) => {
    const packed = deflateRawSync(text, { level: 1 });
    const header = Buffer.alloc(30);
    header.write('PK\x03\x04\x14\0\0\0\x08', 'latin1');
    header.writeUInt32LE(packed.length, 18);
    header.writeUInt32LE(Buffer.byteLength(text), 22);
    header.writeUInt16LE(name.length, 26);
    return [header, Buffer.from(name), packed];
  });
  return Buffer.concat([...parts, Buffer.from('PK\x05\x06'.padEnd(22, '\0'), 'latin1')]);
}

export function workbookOf(rows: (string | number)[][], extraParts: Record<string, Buffer> = {}) {
  const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const xml = rows.map((cells, row) => {
    const values = cells.map((value, column) => {
      const address = `${String.fromCharCode(65 + column)}${row + 1}`;
      return typeof value === 'number'
        ? `<c r="${address}"><v>${value}</v></c>`
        : `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
    });
    return `<row r="${row + 1}">${values.join('')}</row>`;
  });
  return zip({
    'xl/workbook.xml': `<workbook xmlns:r="${OFFICE}"><sheets><sheet name="Stock" sheetId="1" r:id="r1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="r1" Type="${OFFICE}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${xml.join('')}</sheetData></worksheet>`,
    ...extraParts,
  });
}
