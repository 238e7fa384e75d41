import type { Db } from '../../db/database.js';
import { type Attributes, type AttributeValue, differingRanges } from '../../domain/filters/attributes.js';
import { FacetIndex } from '../../domain/filters/facet-index.js';
import { allFinished } from '../../platform/all-finished.js';
import { findListingChanges, loadProductFacts } from '../../repositories/filters/listing-facts.js';
import type { Revisions, Watched } from '../system/revisions.js';

const PRODUCTS_PER_READ = 1000;

interface Synced {
  index: FacetIndex;
  /** Counts restores, after which nothing that was read holds. */
  epoch: number;
  snapshot?: string;
  ranges: AttributeValue[];
  /** Ranges that came, went or moved, and whose products have yet to be read again. */
  unsettled: AttributeValue[];
}

/** Two reads are under way at a time, so that PostgreSQL prepares one while this process packs the other. */
async function readInto(db: Db, index: FacetIndex, ids: Int32Array): Promise<void> {
  let next = 0;
  async function keepReading(): Promise<void> {
    while (next < ids.length) {
      const some = ids.subarray(next, next + PRODUCTS_PER_READ);
      next += some.length;
      for (const facts of await loadProductFacts(db, some)) index.set(facts);
    }
  }
  // Both must end before a failure lets the next catch-up begin, or older facts could land on newer ones.
  await allFinished([keepReading(), keepReading()]);
}

/** Gives a function that brings the facet index up to date, reading only the products that an edit concerns. */
export async function followListings(
  db: Db,
  revisions: Revisions,
  attributes: Watched<Attributes>,
): Promise<() => Promise<FacetIndex>> {
  let restores = 0;
  const epoch = await revisions.watch('listings', async () => restores++);
  let held: Synced | undefined;

  return revisions.follow(async () => {
    // A first read that failed is begun afresh, since it asks only for what is still for sale.
    if (!held?.snapshot || held.epoch !== epoch.current) {
      held = { index: new FacetIndex(), epoch: epoch.current, ranges: [], unsettled: [] };
    }
    const { ranges } = attributes.current;
    held.unsettled.push(...differingRanges(held.ranges, ranges));
    held.ranges = ranges;
    held.index.useRanges(ranges);
    const { snapshot, ids } = await findListingChanges(db, held.snapshot, held.unsettled);
    await readInto(db, held.index, ids);
    held.snapshot = snapshot;
    held.unsettled = [];
    return held.index;
  });
}
