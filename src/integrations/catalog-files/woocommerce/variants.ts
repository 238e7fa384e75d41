import { NAMELESS_OPTION, type NamedAttribute, nameKey } from '../../../domain/catalog/names.js';
import type { WeightUnit } from '../../../domain/import/numbers.js';
import type { ProductRecord, VariantRecord } from '../../../domain/import/product-record.js';
import { type Cells, quoted } from '../cells.js';
import type { Columns, NameAndValue } from '../columns.js';
import { backordered } from '../format.js';
import type { WooField } from './columns.js';

export interface WooLayout {
  at: Columns<WooField>;
  attributes: NameAndValue[];
  weightUnit: WeightUnit | undefined;
  /** As YYYY-MM-DD. */
  today: string;
}

/** Spreadsheets turn a date into a count of days, or spell out its month. */
function inFigures(date: string): string {
  if (/^\d{5}(\.\d+)?$/.test(date))
    return new Date(Date.UTC(1899, 11, 30 + Number.parseInt(date, 10))).toJSON();
  return /[a-z]{3}.*\d/i.test(date) ? (new Date(`${date} UTC`).toJSON() ?? date) : date;
}

/** Whether the cell's date passes `test`. 01/02/2030 is accepted as long as both of its readings agree. */
function datePasses(cells: Cells, column: number | undefined, test: (date: string) => boolean): boolean {
  const text = cells.code(column);
  if (!text) return true;
  const [, a = '', b = '', c = ''] = /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})/.exec(inFigures(text)) ?? [];
  const year = c.length === 2 ? `20${c}` : c;
  const readings = (
    a.length === 4
      ? [[a, b, c]]
      : [
          [year, a, b],
          [year, b, a],
        ]
  )
    .filter(([, month]) => Number(month) >= 1 && Number(month) <= 12)
    .map((parts) => test(parts.map((part) => part.padStart(2, '0')).join('-')));
  if (new Set(readings).size === 1) return readings.includes(true);
  throw cells.problem(column, `The date ${quoted(text)} is unclear. Write it as year-month-day.`);
}

function readSalePrice(cells: Cells, { at, today }: WooLayout): number | null | undefined {
  const salePrice = cells.money(at.salePrice);
  if (typeof salePrice !== 'number') return salePrice;
  if (
    datePasses(cells, at.saleStarts, (date) => date <= today) &&
    datePasses(cells, at.saleEnds, (date) => date >= today)
  ) {
    if (cells.code(at.saleEnds)) cells.note('Sales that are running were taken without their end date.');
    return salePrice;
  }
  cells.note('Sale prices whose dates have passed or not yet come were left out.');
  return null;
}

function readStock(cells: Cells, parent: Cells | undefined, layout: WooLayout): number | null | undefined {
  const { at } = layout;
  if (cells.code(at.stock) === 'parent') {
    cells.note('Variations that shared one count of stock were each given that count.');
    return parent && readStock(parent, undefined, layout);
  }
  if (/^(1|notify|yes)$/i.test(cells.code(at.backorders) ?? '') || cells.code(at.inStock) === 'backorder')
    return backordered(cells);
  const count = cells.count(at.stock);
  return typeof count !== 'number' && cells.flag(at.inStock) === false ? 0 : count;
}

export function readVariant(cells: Cells, parent: Cells | undefined, layout: WooLayout): VariantRecord {
  const { at, weightUnit } = layout;
  const weight = cells.weight(at.weight, weightUnit);
  return {
    sku: cells.sku(at.sku),
    barcode: cells.barcode(at.barcode),
    price: cells.money(at.price) ?? undefined,
    salePrice: readSalePrice(cells, layout),
    weight: weight === null && parent ? parent.weight(at.weight, weightUnit) : weight,
    stock: readStock(cells, parent, layout),
  };
}

export function readAttributes(cells: Cells, { attributes }: WooLayout): NamedAttribute[] {
  return attributes.flatMap((columns) => {
    const name = cells.label(columns.name);
    return name ? [{ name, values: cells.list(columns.value) ?? [] }] : [];
  });
}

export function readPictureUrls(cells: Cells, { at }: WooLayout): string[] {
  const urls = (cells.text(at.images) ?? '').split(/\s*[,|]\s*(?=https?:)|,\s+/);
  return urls.flatMap((url) => cells.address(url, 'Pictures') ?? []);
}

export function readVariations(
  rows: Cells[],
  parent: Cells | undefined,
  layout: WooLayout,
): Pick<ProductRecord, 'optionNames' | 'variants'> {
  const { at } = layout;
  const ordered = rows.toSorted(
    (a, b) => (Number(a.code(at.position)) || 0) - (Number(b.code(at.position)) || 0),
  );
  const chosen = ordered.map((cells) =>
    readAttributes(cells, layout).filter(({ values }) => values.length > 0),
  );
  const names = [...new Map(chosen.flat().map(({ name }) => [nameKey(name), name])).values()];
  const offered = parent ? readAttributes(parent, layout) : [];
  // Without attributes, only their names tell variations apart.
  const byName = names.length === 0 && rows.length > 1 && at.name !== undefined;

  const variants = ordered.map((cells, index): VariantRecord => {
    const options = names.map(
      (name) => chosen[index]?.find((own) => nameKey(own.name) === nameKey(name))?.values.join(', ') ?? 'Any',
    );
    const open = readAttributes(cells, layout).filter(
      ({ name, values }) =>
        values.length === 0 && offered.some((other) => other.name === name && other.values.length > 1),
    );
    if (open.length > 0)
      cells.note(
        'Variations for “any” value of an attribute stay one variant, so shoppers cannot choose that value.',
      );
    const variant = { ...readVariant(cells, parent, layout), pictureUrl: readPictureUrls(cells, layout)[0] };
    if (cells.code(at.published) === '0') {
      cells.note('Variations that were switched off came in as sold out.');
      variant.stock = 0;
    }
    if (byName) return { ...variant, options: [cells.label(at.name) || variant.sku || String(index + 1)] };
    return layout.attributes.length > 0 ? { ...variant, options } : variant;
  });
  if (byName) return { optionNames: [NAMELESS_OPTION], variants };
  return { optionNames: layout.attributes.length > 0 ? names : undefined, variants };
}
