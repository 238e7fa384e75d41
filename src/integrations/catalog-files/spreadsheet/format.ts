import { BRAND, type CategoryPath, type NamedAttribute, nameKey } from '../../../domain/catalog/names.js';
import { type WeightUnit, weightUnitIn } from '../../../domain/import/numbers.js';
import type { VariantRecord } from '../../../domain/import/product-record.js';
import { OwnerError } from '../../../platform/owner-error.js';
import { cleanHtml, htmlToText, plainLine } from '../../rich-text.js';
import { type Cells, quoted } from '../cells.js';
import { type Assignment, type Columns, columnsOf } from '../columns.js';
import { type Format, type FormatRecord, type Group, keyMaker, slugOfHandle } from '../format.js';
import { REPEATABLE, SHEET_FIELDS, type SheetField } from './columns.js';

type At = Columns<SheetField>;

const TOTAL = /^((grand |sub-?)?totals?|sum|summe|gesamt|totale|totaal|итого):?$/i;

/** A lone price is what shoppers pay. Beside a sale price, it is the price before the sale. */
function readPrices(cells: Cells, at: At): VariantRecord {
  const price = cells.money(at.price) ?? undefined;
  const list = cells.money(at['list-price']);
  // Spreadsheets fill an unused sale price with zero.
  const written = cells.money(at['sale-price']);
  const sale = written === 0 ? null : written;
  if (at.price === undefined) {
    const isOnlyPrice = at.name !== undefined && list === undefined;
    return isOnlyPrice ? { currentPrice: sale ?? undefined } : { price: list ?? undefined, salePrice: sale };
  }
  if (sale === undefined) return { currentPrice: price ?? list ?? undefined, compareAt: list };
  return list ? { currentPrice: sale ?? price ?? list, compareAt: list } : { price, salePrice: sale };
}

/** A column of stock may hold counts, or only say whether there is any. */
function readStock(cells: Cells, column: number | undefined): number | null | undefined {
  const text = cells.code(column) ?? '';
  if (/^(yes|y|true|in ?stock|available|unlimited|oui|ja|s[ií]|да)$/i.test(text)) return null;
  if (/^(no|n|false|out ?of ?stock|sold ?out|unavailable|non|nein|нет)$/i.test(text)) return 0;
  return cells.count(column) ?? undefined;
}

function readCategories(cells: Cells, at: At): CategoryPath[] {
  const department = cells.label(at.department) || undefined;
  const below = [cells.label(at.subcategory), cells.label(at.type)].flatMap((name) => name || []);
  // A comma is part of many a name ("Kitchen, Garden & Pets"), so only a bar or a semicolon makes a list.
  const tops = (cells.label(at.category) ?? '').split(/[|;]/).map((path) =>
    path
      .split(/>|»/)
      .map((name) => name.trim())
      .filter(Boolean),
  );
  return tops
    .map((top) => [...top, ...below].filter((name, depth, names) => name !== names[depth - 1]))
    .filter((names) => names.length > 0 || department)
    .map((names) => ({ department, names }));
}

function checkAssignment(header: string[], fields: Assignment<SheetField>): void {
  const twice = fields.find(
    (field, column) => field && !REPEATABLE.includes(field) && fields.indexOf(field) !== column,
  );
  if (twice) throw new OwnerError(`Only one column can hold “${SHEET_FIELDS[twice]}”.`);
  if (fields.some((field) => field === 'name' || field === 'sku' || field === 'handle')) return;
  const names = header.filter(Boolean).slice(0, 12).map(quoted).join(', ');
  throw new OwnerError(
    `No column for the product’s name or SKU was recognised among ${names}. Check that the file has a header row, or say which column it is (--column "HEADER=name").`,
  );
}

/** An owner's own columns. Without a name column, the file updates the variants whose SKUs it lists. */
export function spreadsheetFormat(
  header: string[],
  fields: Assignment<SheetField>,
  chosenUnit: WeightUnit | undefined,
): Format {
  checkAssignment(header, fields);
  const at = columnsOf(fields);
  const all = (wanted: SheetField): number[] =>
    fields.flatMap((field, column) => (field === wanted ? column : []));
  const [optionColumns, attributeColumns, pictureColumns] = [all('option'), all('attribute'), all('picture')];
  const weightUnit = weightUnitIn(header[at.weight ?? -1] ?? '') ?? chosenUnit;
  const nameOf = (column: number): string =>
    (header[column] || `Column ${column + 1}`)
      .replace(/\s+/g, ' ')
      .replace(/^./u, (first) => first.toUpperCase());
  const makeKey = keyMaker(header);
  const combinations = new Map<string, number>();
  const updatedOn = new Map<string, number>();

  function pictureUrls(cells: Cells): string[] {
    const urls = pictureColumns.flatMap((column) => cells.text(column)?.split(/[\s,;|]+(?=https?:)/) ?? []);
    return urls.flatMap((url) => cells.address(url, 'Pictures') ?? []);
  }

  function readVariant(cells: Cells): VariantRecord {
    return {
      sku: cells.sku(at.sku) || undefined,
      barcode: cells.barcode(at.barcode) || undefined,
      ...readPrices(cells, at),
      cost: cells.cost(at.cost) ?? undefined,
      contents: cells.contents(at.contents) || undefined,
      weight:
        cells.weight(at.weight, weightUnitIn(cells.text(at['weight-unit']) ?? '') ?? weightUnit) ?? undefined,
      stock: readStock(cells, at.stock),
    };
  }

  function readUpdate(cells: Cells): FormatRecord {
    const sku = cells.code(at.sku);
    if (!sku)
      throw cells.problem(
        at.name ?? at.sku,
        at.name === undefined ? 'The SKU is blank.' : 'The name is blank.',
      );
    const earlier = updatedOn.get(nameKey(sku));
    if (earlier) throw cells.problem(at.sku, `The SKU ${quoted(sku)} is also on line ${earlier}.`);
    updatedOn.set(nameKey(sku), cells.row.line);
    return { variants: [{ ...readVariant(cells), sku }] };
  }

  function readProduct(group: Group, main: Cells): FormatRecord {
    const name = main.label(at.name) || undefined;
    const brand = main.label(at.brand);
    const handle = main.code(at.handle);
    const options = optionColumns.filter((column) => group.some((cells) => cells.text(column)));
    if (group.length > 1 && options.length === 0) {
      throw (group[1] ?? main).problem(
        at.handle,
        'Several rows have this slug, but no option such as size tells them apart.',
      );
    }
    const attributes: NamedAttribute[] = attributeColumns.map((column) => ({
      name: nameOf(column),
      values: main.list(column, ';') ?? [],
    }));
    if (brand !== undefined) attributes.push({ name: BRAND, values: brand ? [brand] : [] });
    const featured = main.flag(at.featured);
    return {
      slug: handle ? slugOfHandle(handle) : undefined,
      key: handle
        ? undefined
        : makeKey(main, options.length > 0 ? undefined : main.code(at.sku), name, brand),
      name,
      summary: htmlToText(cleanHtml(main.text(at.summary) ?? '')) || undefined,
      description: main.text(at.description),
      specifications: main.text(at.specifications),
      seoTitle: main.text(at['seo-title']),
      seoDescription: main.text(at['seo-description']),
      tags: main.list(at.tags, main.text(at.tags)?.includes(';') ? ';' : ','),
      published: main.flag(at.published),
      featuredOnFront: featured,
      featuredInDepartment: featured,
      categories: readCategories(main, at),
      attributes,
      optionNames: options.length > 0 ? options.map(nameOf) : undefined,
      variants: group.map((cells) => ({
        ...readVariant(cells),
        options: options.length > 0 ? options.map((column) => cells.label(column) || 'Standard') : undefined,
        pictureUrl: group.length > 1 ? pictureUrls(cells)[0] : undefined,
      })),
      pictures: group.flatMap(pictureUrls).map((url) => ({ url, alt: '' })),
    };
  }

  const updatesOnly = at.name === undefined && at.handle === undefined;
  const variantColumns = [
    at.sku,
    at.barcode,
    at.cost,
    at.contents,
    at.price,
    at['sale-price'],
    at['list-price'],
    at.stock,
    at.weight,
    at['weight-unit'],
  ];
  return {
    name: 'spreadsheet',
    identityColumn: at.handle ?? at.sku ?? at.name,
    used: updatesOnly ? variantColumns : fields.map((field, column) => field && column),
    numbers: [
      [at.price, 'money'],
      [at['sale-price'], 'money'],
      [at['list-price'], 'money'],
      [at.cost, 'money'],
      [at.stock, 'count'],
      [at.weight, weightUnit === 'g' ? 'count' : 'measure'],
    ],
    label(cells): string {
      const handle = cells.code(at.handle);
      if (handle) return slugOfHandle(handle);
      const words = (column: number | undefined): string => plainLine(cells.text(column) ?? '');
      const options = optionColumns.map(words);
      if (!cells.text(at.name) || !options.some(Boolean)) return `line ${cells.row.line}`;
      // Rows with one name are one product's variants, until a combination of options comes round again.
      const product = nameKey(`${words(at.name)}\n${words(at.brand)}`);
      const combination = nameKey([product, ...options].join('\n'));
      const round = (combinations.get(combination) ?? 0) + 1;
      combinations.set(combination, round);
      return `${round} ${product}`;
    },
    read(group): FormatRecord {
      const main = group.find((cells) => cells.text(at.name)) ?? group[0];
      if (TOTAL.test(main.row.cells.find(Boolean) ?? ''))
        throw main.problem(at.name, 'This row is a total, not a product.');
      return main.text(at.name) || main.code(at.handle) ? readProduct(group, main) : readUpdate(main);
    },
  };
}
