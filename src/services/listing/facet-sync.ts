import type { Db } from '../../db/database.js';
import type { Attributes } from '../../domain/attributes.js';
import { FacetIndex } from '../../domain/facet-index.js';
import { findListingChanges, loadProductFacts } from '../../repositories/listing-facts.js';
import { coalesce } from '../coalesce.js';
import type { Revisions, Watched } from '../revisions.js';

const PRODUCTS_PER_READ = 4000;

interface Synced {
  index: FacetIndex;
  /** What the index was built for: it places products in ranges as it reads them. */
  basis: string;
  snapshot?: string;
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
    for (let from = 0; from < ids.length; from += PRODUCTS_PER_READ) {
      for (const facts of await loadProductFacts(db, ids.subarray(from, from + PRODUCTS_PER_READ)))
        index.set(facts);
    }
    synced.snapshot = snapshot;
    return index;
  });
}
