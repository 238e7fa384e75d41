import type { Db } from '../../db/database.js';
import type { Attributes, AttributeValue } from '../../domain/filters/attributes.js';
import { FacetIndex } from '../../domain/filters/facet-index.js';
import { withoutSoldOut } from '../../domain/filters/product-facts.js';
import { allFinished } from '../../platform/all-finished.js';
import { findListingChanges, loadProductFacts } from '../../repositories/filters/listing-facts.js';
import type { Settings } from '../settings/settings.js';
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

export interface IndexSources {
  db: Db;
  revisions: Revisions;
  attributes: Watched<Attributes>;
  settings: Settings;
}

/** The index, and how far it has followed the database. */
interface Progress {
  index: FacetIndex;
  /** Changes with each restore, after which everything is read again. */
  epoch: number;
  /** The state of the database that the index shows. Unset until the first read has ended. */
  snapshot?: string;
  /** When this changes, everything is read again too. */
  hideSoldOut: boolean;
  attributes?: Attributes;
  /** Ranges and shades that were changed, and whose products have yet to be read again. */
  changedValues: AttributeValue[];
}

/** The values that the index works out by itself: ranges from their bounds, and colours from their shades. */
function derivedValues(attributes: Attributes | undefined): Map<string, AttributeValue> {
  const derived = [...(attributes?.values.values() ?? [])].filter(
    ({ type, groupId }) => type.field || groupId,
  );
  return new Map(derived.map((v) => [[v.id, v.typeId, v.lowerBound, v.upperBound, v.groupId].join(), v]));
}

function differingValues(before: Attributes | undefined, now: Attributes): AttributeValue[] {
  const [old, fresh] = [derivedValues(before), derivedValues(now)];
  return [...old, ...fresh].filter(([key]) => old.has(key) !== fresh.has(key)).map(([, value]) => value);
}

/** Two reads are under way at a time, so that PostgreSQL prepares one while this process packs the other. */
async function readInto(db: Db, { index, hideSoldOut }: Progress, ids: Int32Array): Promise<void> {
  let next = 0;
  async function keepReading(): Promise<void> {
    while (next < ids.length) {
      const some = ids.subarray(next, next + PRODUCTS_PER_READ);
      next += some.length;
      for (const facts of await loadProductFacts(db, some))
        index.set(hideSoldOut ? withoutSoldOut(facts) : facts);
    }
  }
  // Both must end before a failure lets the next catch-up begin, or older facts could land on newer ones.
  await allFinished([keepReading(), keepReading()]);
}

/** Reads the whole catalogue once, and after that only the products that an edit concerns. */
export async function followListings({
  db,
  revisions,
  attributes,
  settings,
}: IndexSources): Promise<LiveFacetIndex> {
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
    const { hideSoldOut } = settings.shop;
    // A first read that failed is begun afresh, since it asks only for what is still for sale.
    if (!progress?.snapshot || progress.epoch !== epoch.current || progress.hideSoldOut !== hideSoldOut) {
      progress = { index: new FacetIndex(), epoch: epoch.current, hideSoldOut, changedValues: [] };
      beginLoading();
    }
    if (progress.attributes !== attributes.current) {
      progress.changedValues.push(...differingValues(progress.attributes, attributes.current));
      progress.attributes = attributes.current;
      progress.index.useAttributes(attributes.current);
    }
    const { snapshot, ids } = await findListingChanges(db, progress.snapshot, progress.changedValues);
    if (ids.length > MAX_AWAITED_PRODUCTS) beginLoading();
    await readInto(db, progress, ids);
    if (isLoading) progress.index.compact();
    progress.snapshot = snapshot;
    progress.changedValues = [];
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
