import type { Sql } from 'sql-template-tag';
import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { prepared } from '../../db/database.js';

// These rows are locks between machines, so they keep the database's time.

/** Waiting for the disk would double the cost of a post. The post's own commit takes these writes with it. */
const WITHOUT_WAITING = sql`set_config('synchronous_commit', 'off', true)`;

function after(ms: number): Sql {
  return sql`now() + make_interval(secs => ${ms / 1000})`;
}

/** False when the same post is being handled, or has been answered. */
export async function claimPost(db: Db, id: Buffer, forMs: number): Promise<boolean> {
  const claimed = await db.run(
    prepared(sql`
      INSERT INTO answered_posts AS earlier (id, expires_at) VALUES (${id}, ${after(forMs)})
      ON CONFLICT (id) DO UPDATE SET answer = NULL, expires_at = excluded.expires_at WHERE earlier.expires_at < now()
      RETURNING ${WITHOUT_WAITING}`),
  );
  return claimed > 0;
}

export async function findAnswer(db: Db, id: Buffer): Promise<Buffer | undefined> {
  const found = await db.maybe<{ answer: Buffer }>(
    sql`SELECT answer FROM answered_posts WHERE id = ${id} AND answer IS NOT NULL`,
  );
  return found?.answer;
}

/** Stores the answer, or with null extends the claim. */
export async function keepPost(db: Db, id: Buffer, answer: Buffer | null, forMs: number): Promise<void> {
  await db.run(
    prepared(sql`
      UPDATE answered_posts SET answer = ${answer}, expires_at = ${after(forMs)}
      WHERE id = ${id} AND answer IS NULL
      RETURNING ${WITHOUT_WAITING}`),
  );
}

export async function forgetPost(db: Db, id: Buffer): Promise<void> {
  await db.run(sql`DELETE FROM answered_posts WHERE id = ${id} AND answer IS NULL`);
}

export async function deleteExpiredPosts(db: Db): Promise<void> {
  await db.run(sql`DELETE FROM answered_posts WHERE expires_at < now()`);
}
