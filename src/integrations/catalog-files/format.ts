import type { NumberKind } from '../../domain/import/numbers.js';
import { nameKey, type OutlineEntry, type ProductRecord } from '../../domain/import/record.js';
import { isSlug, slugify } from '../../domain/slug.js';
import type { Cells, RowProblem } from './cells.js';

export type Group = [Cells, ...Cells[]];

export interface FormatRecord extends ProductRecord {
  /** Why these rows cannot be taken unless their product is in the shop already. */
  unlessStored?: RowProblem;
}

/** How the rows of one file become products. The file is read twice: first to `label`, then to `read`. */
export interface Format {
  name: 'Shopify' | 'WooCommerce' | 'spreadsheet';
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

/** Makes keys for products that have no slug. The second product with one SKU or name gets a key of its own. */
export function keyMaker(): (
  sku: string | undefined,
  ...naming: (string | undefined)[]
) => string | undefined {
  const seen = new Map<string, number>();
  return (sku, ...naming) => {
    if (!naming[0]) return undefined;
    const key = nameKey(sku ? `sku:${sku}` : `name:${naming.filter(Boolean).join('|')}`);
    const occurrence = (seen.get(key) ?? 0) + 1;
    seen.set(key, occurrence);
    return `${key}#${occurrence}`;
  };
}

/** Stock of something that may be ordered when it has run out: the shop's word for that is untracked. */
export function backordered(cells: Cells): null {
  cells.note('Stock is not tracked for items that may be ordered when they have run out.');
  return null;
}
