import type { VariantFields } from './columns.js';

export const GRID_FIELDS = ['price', 'salePrice', 'stock', 'sku'] as const;
export type GridField = (typeof GRID_FIELDS)[number];
export type GridCells = Pick<VariantFields, GridField>;

/** The cells of one variant that somebody changed: what the grid showed, and what they typed. */
export interface GridEdit {
  id: number;
  from: Partial<GridCells>;
  to: Partial<GridCells>;
}

/** Either a broken rule, or a conflict: the cell is `now` something that the grid did not show. */
export type CellProblem = { id: number; field: GridField } & (
  | { reason: string }
  | { now: GridCells[GridField] }
);

export function problemsOf(
  { id, from, to }: GridEdit,
  stored: GridCells,
  isPublished: boolean,
): CellProblem[] {
  const conflicts = GRID_FIELDS.filter(
    (field) => field in to && stored[field] !== from[field] && stored[field] !== to[field],
  );
  if (conflicts.length > 0) return conflicts.map((field) => ({ id, field, now: stored[field] }));
  const { price, salePrice } = { ...stored, ...to };
  if (price === null && (isPublished || salePrice !== null))
    return [
      { id, field: 'price', reason: `A ${isPublished ? 'published product' : 'sale price'} needs a price.` },
    ];
  if (price === null || salePrice === null || salePrice < price) return [];
  return [
    'salePrice' in to
      ? { id, field: 'salePrice', reason: 'The sale price must be below the price.' }
      : { id, field: 'price', reason: 'The price must be above the sale price.' },
  ];
}
