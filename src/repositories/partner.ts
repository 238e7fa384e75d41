import sql from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { PartnerFeed, PartnerItem, PartnerSearch } from '../domain/partner.js';

export function findPartnerFeed(db: Db, search: PartnerSearch): Promise<PartnerFeed | undefined> {
  return db.maybe(sql`
    SELECT items, fetched_at, problem, tried_at FROM partner_shelf WHERE search = ${JSON.stringify(search)}`);
}

export async function savePartnerFeed(db: Db, search: PartnerSearch, items: PartnerItem[]): Promise<void> {
  await db.run(sql`
    INSERT INTO partner_shelf (search, items, fetched_at)
    VALUES (${JSON.stringify(search)}, ${JSON.stringify(items)}, ${db.clock.now()})
    ON CONFLICT (only_row) DO UPDATE
    SET search = excluded.search, items = excluded.items, fetched_at = ${db.clock.now()}, problem = NULL, tried_at = ${db.clock.now()}`);
}

/** Keeps the items that are there. */
export async function notePartnerProblem(db: Db, search: PartnerSearch, problem: string): Promise<void> {
  await db.run(sql`
    INSERT INTO partner_shelf (search, problem) VALUES (${JSON.stringify(search)}, ${problem})
    ON CONFLICT (only_row) DO UPDATE SET problem = excluded.problem, tried_at = ${db.clock.now()}`);
}

/** Deletes a feed that answers another search, or was fetched before `oldest`. */
export async function dropStalePartnerFeed(db: Db, search: PartnerSearch, oldest: Date): Promise<void> {
  await db.run(
    sql`DELETE FROM partner_shelf WHERE search <> ${JSON.stringify(search)} OR fetched_at < ${oldest}`,
  );
}
