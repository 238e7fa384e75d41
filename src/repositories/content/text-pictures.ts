import sql, { empty } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** `cleanHtml` puts `src` first. In a revision's JSON, a backslash comes before each quote. */
const SOURCE = '<img src=\\\\?"([^"\\\\]+)';

export interface CopiedPicture {
  source: string;
  key: string | null;
  width: number | null;
  failure: string | null;
}

/** The address of every picture in a text, or in a revision that may bring a text back. */
export async function listTextPictures(db: Db): Promise<string[]> {
  const rows = await db.rows<{ source: string }>(sql`
    SELECT DISTINCT (regexp_matches(html, ${SOURCE}, 'g'))[1] AS source
    FROM (SELECT description FROM products
          UNION ALL SELECT body FROM pages
          UNION ALL SELECT description_html FROM departments
          UNION ALL SELECT description_html FROM categories
          UNION ALL SELECT differences #>> '{fields,description}' FROM product_revisions) texts (html)
    WHERE html LIKE '%<img %'`);
  return rows.map(({ source }) => source);
}

/** Without `productIds`, those of every product. */
export async function listProductTextPictures(db: Db, productIds?: number[]): Promise<string[]> {
  const rows = await db.rows<{ source: string }>(sql`
    SELECT DISTINCT (regexp_matches(description, ${SOURCE}, 'g'))[1] AS source
    FROM products
    WHERE description LIKE '%<img %' ${productIds ? sql`AND id = ANY (${productIds})` : empty}`);
  return rows.map(({ source }) => source);
}

export function findCopies(db: Db, sources: string[]): Promise<CopiedPicture[]> {
  return db.rows(
    sql`SELECT source, key, width, failure FROM copied_pictures WHERE source = ANY (${sources})`,
  );
}

/** One that has failed waits again. Counts those that now wait anew. */
export function addCopies(db: Db, sources: string[]): Promise<number> {
  return db.run(sql`
    INSERT INTO copied_pictures (source) SELECT DISTINCT unnest(${sources}::text[]) ORDER BY 1
    ON CONFLICT (source) DO UPDATE SET failure = NULL WHERE copied_pictures.failure IS NOT NULL`);
}

export function findWaitingCopy(db: Db): Promise<{ source: string } | undefined> {
  return db.maybe(sql`SELECT source FROM copied_pictures WHERE key IS NULL AND failure IS NULL LIMIT 1`);
}

export async function endCopy(db: Db, { source, key, width, failure }: CopiedPicture): Promise<void> {
  await db.run(sql`
    UPDATE copied_pictures SET key = ${key}, width = ${width}, failure = ${failure} WHERE source = ${source}`);
}

/** A copy that still waits may belong to a text that was saved after `sources` was read. */
export async function deleteCopiesExcept(db: Db, sources: string[]): Promise<void> {
  await db.run(sql`
    DELETE FROM copied_pictures
    WHERE (key IS NOT NULL OR failure IS NOT NULL)
      AND NOT EXISTS (SELECT FROM unnest(${sources}::text[]) used WHERE used = source)`);
}
