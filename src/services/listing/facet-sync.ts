import type { Db } from '../../db/database.js';
import type { Attributes } from '../../domain/attributes.js';
import { FacetIndex } from '../../domain/facet-index.js';
import { findListingChanges, loadProductFacts } from '../../repositories/listing-facts.js';
import { coalesce } from '../coalesce.js';
import type { Revisions, Watched } from '../revisions.js';

const PRODUCTS_PER_READ = 1000;

interface Synced {
  index: FacetIndex;
  /** What the index was built for: it places products in ranges as it reads them. */
  basis: string;
  snapshot?: string;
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
  const readers = [keepReading(), keepReading()];
  // Both must end before a failure lets the next catch-up begin, or older facts could land on newer ones.
  await Promise.allSettled(readers);
  await Promise.all(readers);
}

/** Gives a function that brings the facet index up to date, reading only the products that changed. */
export async function followListings(
  db: Db,
  revisions: Revisions,
  attributes: Watched<Attributes>,
): Promise<() => Promise<FacetIndex>> {
  let restores = 0;
  const epoch = await revisions.watch('listings', async () => restores++);
  let synced: Synced | undefined;

  return coalesce(async () => {
    const { ranges } = attributes.current;
    const basis = `${epoch.current} ${ranges.map((r) => [r.id, r.lowerBound, r.upperBound]).sort()}`;
    if (synced?.basis !== basis) synced = { index: new FacetIndex(ranges), basis };
    const { index } = synced;
    const { snapshot, ids } = await findListingChanges(db, synced.snapshot);
    await readInto(db, index, ids);
    synced.snapshot = snapshot;
    return index;
  });
}
