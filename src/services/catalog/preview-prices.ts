import type { Db } from '../../db/database.js';
import { type Prices, type Repricing, repriced } from '../../domain/catalog/bulk-changes.js';
import { groupByPrices, nameVariants } from '../../repositories/catalog/bulk-prices.js';

const SPREAD = [0, 0.25, 0.5, 0.75, 1];

export interface PricePreview {
  /** Without `after`, the change cannot be made. */
  examples: { name: string | undefined; before: Prices; after: Prices | undefined }[];
  /** These count variants. */
  outOfRange: number;
  salesEnded: number;
}

/** Examples from the cheapest to the dearest, and one of each special case, which is counted over all the products. */
export async function previewPrices(db: Db, productIds: number[], change: Repricing): Promise<PricePreview> {
  const groups = (await groupByPrices(db, productIds)).map((group) => ({
    ...group,
    after: repriced(group, change),
  }));
  const onSale = groups.filter(({ salePrice }) => salePrice !== null);
  const outOfRange = groups.filter(({ after }) => !after);
  const salesEnded = onSale.filter(({ after }) => after?.salePrice === null);
  const spread = SPREAD.map((share) => groups[Math.round(share * (groups.length - 1))]);
  const chosen = new Set([...spread, onSale[0], outOfRange[0], salesEnded[0]]);
  const shown = groups.filter((group) => chosen.has(group));
  const names = await nameVariants(
    db,
    shown.map(({ exampleId }) => exampleId),
  );
  const total = (some: { count: number }[]): number => some.reduce((sum, { count }) => sum + count, 0);
  return {
    examples: shown.map((group) => ({ name: names.get(group.exampleId), before: group, after: group.after })),
    outOfRange: total(outOfRange),
    salesEnded: total(salesEnded),
  };
}
