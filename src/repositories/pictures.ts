import sql from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Picture } from '../domain/pictures.js';
import { fromNow, HOUR } from '../platform/clock.js';

/** Holds the product until the transaction ends. Undefined when it does not exist. */
export async function lockAndCountPictures(tx: Db, productId: number): Promise<number | undefined> {
  if (!(await tx.maybe(sql`SELECT id FROM products WHERE id = ${productId} FOR NO KEY UPDATE`)))
    return undefined;
  const { total } = await tx.one<{ total: number }>(
    sql`SELECT count(*) AS total FROM pictures WHERE product_id = ${productId}`,
  );
  return total;
}

/** Puts the picture after the product's others, and gives its id. */
export async function appendPicture(db: Db, productId: number, picture: Picture): Promise<number> {
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO pictures (product_id, key, width, height, alt, position)
    SELECT ${productId}, ${picture.key}, ${picture.width}, ${picture.height}, ${picture.alt},
           coalesce(max(position) + 1, 0)
    FROM pictures
    WHERE product_id = ${productId}
    RETURNING id`);
  return id;
}

export async function insertPictures(
  db: Db,
  productId: number,
  pictures: readonly (Picture & { id: number })[],
): Promise<void> {
  if (pictures.length === 0) return;
  await db.run(sql`
    INSERT INTO pictures (product_id, id, key, width, height, alt)
    SELECT ${productId}, *
    FROM json_to_recordset(${JSON.stringify(pictures)}) r (id int, key text, width int, height int, alt text)`);
}

/** For a stored picture that may never get a row. Harmless when it does get one. */
export async function releasePicture(db: Db, ...keys: string[]): Promise<void> {
  await db.run(
    sql`INSERT INTO released_pictures (key) SELECT unnest(${keys}::text[]) ON CONFLICT DO NOTHING`,
  );
}

/** The keys released more than `hours` ago, and whether a row still holds each. */
export function listReleasedPictures(
  db: Db,
  hours: number,
  limit: number,
  except: string[],
): Promise<{ key: string; held: boolean }[]> {
  return db.rows(sql`
    WITH due AS (
      SELECT key FROM released_pictures
      WHERE released_at < ${fromNow(db.clock, -hours * HOUR)}
        AND NOT EXISTS (SELECT FROM unnest(${except}::text[]) spared WHERE spared = key)
      LIMIT ${limit}
    )
    SELECT key, key IN (SELECT held_pictures(ARRAY(TABLE due))) AS held FROM due`);
}

/** A key that has been released again in the meantime stays. */
export async function forgetReleasedPictures(db: Db, keys: string[], hours: number): Promise<void> {
  await db.run(sql`
    DELETE FROM released_pictures
    WHERE key = ANY (${keys}) AND released_at < ${fromNow(db.clock, -hours * HOUR)}`);
}

export async function describePictures(
  db: Db,
  pictures: readonly { id: number; alt: string }[],
): Promise<void> {
  await db.run(sql`
    UPDATE pictures p SET alt = typed.alt
    FROM unnest(${pictures.map(({ id }) => id)}::int[], ${pictures.map(({ alt }) => alt)}::text[]) typed (id, alt)
    WHERE p.id = typed.id AND p.alt <> typed.alt`);
}
