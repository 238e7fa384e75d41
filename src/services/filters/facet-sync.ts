import type { Db } from '../../db/database.js';
import { type Attributes, type AttributeValue, differingRanges } from '../../domain/filters/attributes.js';
import { FacetIndex } from '../../domain/filters/facet-index.js';
import { allFinished } from '../../platform/all-finished.js';
import { findListingChanges, loadProductFacts } from '../../repositories/filters/listing-facts.js';
import type { Revisions, Watched } from '../system/revisions.js';

const PRODUCTS_PER_READ = 1000;
/** A listing waits for the index to reread this many products, which is about as quick as asking SQL. */
export const MAX_AWAITED_PRODUCTS = 5000;

/** The facet index, kept as new as the last `revisions.refresh()`. */
export interface LiveFacetIndex {
  /** Waits for whatever has to be read. */
  current(): Promise<FacetIndex>;
  /** Waits only for a few edits to be read. Undefined while the index loads all or much of the catalogue. */
  unlessLoading(): Promise<FacetIndex | undefined>;
}

/** The index, and how far it has followed the database. */
interface Progress {
  index: FacetIndex;
  /** Changes with each restore, after which everything is read again. */
  epoch: number;
  /** The state of the database that the index shows. Unset until the first read has ended. */
  snapshot?: string;
  ranges: AttributeValue[];
  /** Ranges that were added, removed or moved, and whose products have yet to be read again. */
  changedRanges: AttributeValue[];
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

/** Reads the whole catalogue once, and after that only the products that an edit concerns. */
export async function followListings(
  db: Db,
  revisions: Revisions,
  attributes: Watched<Attributes>,
): Promise<LiveFacetIndex> {
  let restores = 0;
  const epoch = await revisions.watch('listings', async () => restores++);
  let progress: Progress | undefined;
  let isLoading = false;
  /** Each of these ends the wait of one caller of `unlessLoading`. */
  const waiting = new Set<(index: undefined) => void>();

  function beginLoading(): void {
    isLoading = true;
    for (const stopWaiting of waiting) stopWaiting(undefined);
  }

  async function catchUp(): Promise<FacetIndex> {
    // A first read that failed is begun afresh, since it asks only for what is still for sale.
    if (!progress?.snapshot || progress.epoch !== epoch.current) {
      progress = { index: new FacetIndex(), epoch: epoch.current, ranges: [], changedRanges: [] };
      beginLoading();
    }
    const { ranges } = attributes.current;
    progress.changedRanges.push(...differingRanges(progress.ranges, ranges));
    progress.ranges = ranges;
    progress.index.useRanges(ranges);
    const { snapshot, ids } = await findListingChanges(db, progress.snapshot, progress.changedRanges);
    if (ids.length > MAX_AWAITED_PRODUCTS) beginLoading();
    await readInto(db, progress.index, ids);
    progress.snapshot = snapshot;
    progress.changedRanges = [];
    return progress.index;
  }

  const current = revisions.follow(() =>
    catchUp().finally(() => {
      isLoading = false;
    }),
  );

  async function unlessLoading(): Promise<FacetIndex | undefined> {
    if (isLoading) return undefined;
    return new Promise((resolve, reject) => {
      waiting.add(resolve);
      current()
        .finally(() => waiting.delete(resolve))
        .then(resolve, reject);
    });
  }

  return { current, unlessLoading };
}
