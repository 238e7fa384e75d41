import { nameKey } from '../../domain/catalog/names.js';
import type { OutlineEntry } from '../../domain/catalog/outline.js';
import type { NumberKind } from '../../domain/import/numbers.js';
import type { ProductRecord } from '../../domain/import/product-record.js';
import { isSlug, slugify } from '../../platform/slug.js';
import type { Cells, RowProblem } from './cells.js';

export type Group = [Cells, ...Cells[]];

export interface FormatRecord extends ProductRecord {
  /** Why these rows cannot be taken unless their product is in the shop already. */
  unlessStored?: RowProblem;
}

/** How the rows of one file become products. The file is read twice: first to `label`, then to `read`. */
export interface Format {
  name: 'Shopify' | 'WooCommerce' | 'spreadsheet';
  /** The column by which a row finds its product. */
  identityColumn: number | undefined;
  /** Every column that is read. */
  used: (number | undefined)[];
  numbers: [column: number | undefined, kind: NumberKind][];
  /** Names the product that a row belongs to. */
  label(cells: Cells): string;
  /** For labels that can be settled only once every row has been seen. */
  settle?(label: string): string;
  outline?: OutlineEntry[];
  /** Throws a `RowProblem` to set the whole product aside, or passes one to `drop` to go on without that row. */
  read(group: Group, drop: (problem: RowProblem) => void): FormatRecord;
}

/** A handle stays as it is where it can, so that the old shop's links still open. */
export function slugOfHandle(handle: string): string {
  const lower = handle.toLowerCase();
  return isSlug(lower) ? lower : slugify(handle);
}

/** Tells namesakes apart in a file of rows that were set aside, where their order no longer does. */
export const KEY_HEADER = 'Import key';

type MakeKey = (
  cells: Cells,
  sku: string | undefined,
  name: string | undefined,
  brand?: string,
) => string | undefined;

/** Makes keys for products that have no slug. The second product with one SKU or name gets a key of its own. */
export function keyMaker(header: string[]): MakeKey {
  const seen = new Map<string, number>();
  const keyColumn = header.indexOf(KEY_HEADER);
  return (cells, sku, name, brand) => {
    if (!name) return undefined;
    const base = nameKey(sku ? `sku:${sku}` : `name:${name}|${brand ?? ''}`);
    const occurrence = (seen.get(base) ?? 0) + 1;
    seen.set(base, occurrence);
    const key = cells.text(keyColumn) || `${base}#${occurrence}`;
    if (!key.endsWith('#1')) cells.row.repeatKey = key;
    return key;
  };
}

/** Stock of something that may be ordered when it has run out: the shop's word for that is untracked. */
export function backordered(cells: Cells): null {
  cells.note('Stock is not tracked for items that may be ordered when they have run out.');
  return null;
}
