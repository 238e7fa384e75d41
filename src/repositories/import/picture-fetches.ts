import sql, { empty } from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface PictureFetch {
  id: number;
  productId: number;
  url: string;
  alt: string;
}

export interface FetchCounts {
  waiting: number;
  fetched: number;
  failed: number;
}

export interface FailedFetch {
  productId: number;
  productName: string;
  url: string;
  failure: string;
}

/**
 * Asks for the pictures that files named for these products, or for all. One that failed is asked for again;
 * one that was fetched never is, even if the owner has since deleted it. Returns how many are newly waiting.
 */
export function addFetches(db: Db, productIds?: number[]): Promise<number> {
  return db.run(sql`
    INSERT INTO picture_fetches AS f (product_id, url, alt, variant_ids, position)
    SELECT o.product_id, s.url, s.alt, s."variantIds",
           s.ordinality - 1 + (SELECT coalesce(max(position) + 1, 0) FROM pictures WHERE product_id = o.product_id)
    FROM product_origins o,
         ROWS FROM (jsonb_to_recordset(o.pictures) AS (url text, alt text, "variantIds" int[])) WITH ORDINALITY s
    ${productIds ? sql`WHERE o.product_id = ANY (${productIds})` : empty}
    ON CONFLICT (product_id, url) DO UPDATE SET status = 'waiting', failure = NULL WHERE f.status = 'failed'`);
}

export function retryFailedFetches(db: Db): Promise<number> {
  return db.run(sql`UPDATE picture_fetches SET status = 'waiting', failure = NULL WHERE status = 'failed'`);
}

/** Every product's first picture comes before any product's second. */
export function claimFetch(db: Db, seconds: number): Promise<PictureFetch | undefined> {
  return db.maybe<PictureFetch>(sql`
    UPDATE picture_fetches SET claimed_until = now() + make_interval(secs => ${seconds})
    WHERE id = (SELECT id FROM picture_fetches
                WHERE status = 'waiting' AND (claimed_until IS NULL OR claimed_until < now())
                ORDER BY position, id LIMIT 1 FOR UPDATE SKIP LOCKED)
    RETURNING id, product_id, url, alt`);
}

/** False when another worker got there first. */
export async function endFetch(db: Db, id: number, failure: string | null): Promise<boolean> {
  const ended = await db.run(sql`
    UPDATE picture_fetches
    SET status = ${failure === null ? 'fetched' : 'failed'}, failure = ${failure}, claimed_until = NULL
    WHERE id = ${id} AND status = 'waiting'`);
  return ended > 0;
}

/** Gives a fetched picture its place in the gallery, and returns the ids of the variants that named it. */
export async function placePicture(tx: Db, fetchId: number, pictureId: number): Promise<number[]> {
  const { variantIds } = await tx.one<{ variantIds: number[] }>(sql`
    UPDATE pictures p SET position = f.position
    FROM picture_fetches f
    WHERE p.id = ${pictureId} AND f.id = ${fetchId}
    RETURNING f.variant_ids`);
  return variantIds;
}

export function countFetches(db: Db): Promise<FetchCounts> {
  return db.one<FetchCounts>(sql`
    SELECT count(*) FILTER (WHERE status = 'waiting') AS waiting,
           count(*) FILTER (WHERE status = 'fetched') AS fetched,
           count(*) FILTER (WHERE status = 'failed') AS failed
    FROM picture_fetches`);
}

/** Pictures that files named and nobody has asked for. */
export async function countUnrequested(db: Db): Promise<number> {
  const { total } = await db.one<{ total: number }>(sql`
    SELECT coalesce(sum(jsonb_array_length(pictures)), 0) - (SELECT count(*) FROM picture_fetches) AS total
    FROM product_origins`);
  return total;
}

export function failedFetches(db: Db, limit: number, offset = 0): Promise<FailedFetch[]> {
  return db.rows<FailedFetch>(sql`
    SELECT f.product_id, p.name AS product_name, f.url, f.failure
    FROM picture_fetches f JOIN products p ON p.id = f.product_id
    WHERE f.status = 'failed'
    ORDER BY f.id LIMIT ${limit} OFFSET ${offset}`);
}
