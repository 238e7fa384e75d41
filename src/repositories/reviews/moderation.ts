import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { FiledReview, ReviewStatus } from '../../domain/reviews.js';
import type { Paging } from '../../platform/paging.js';
import { filedReviews } from './reviews.js';

function matching(text: string, status?: ReviewStatus): Sql {
  const reviews = filedReviews(status ? sql`r.status = ${status}` : sql`true`);
  if (!text) return reviews;
  return sql`
    SELECT * FROM (${reviews}) filed
    WHERE strpos(lower(concat_ws(' ', subject_name, author_name, author_email, body)), lower(${text})) > 0
    ORDER BY id DESC`;
}

export async function countReviewsByStatus(
  db: Db,
  text: string,
): Promise<Partial<Record<ReviewStatus, number>>> {
  const counts = await db.rows<{ status: ReviewStatus; count: number }>(sql`
    SELECT status, count(*) FROM (${matching(text)}) found GROUP BY status`);
  return Object.fromEntries(counts.map(({ status, count }) => [status, count]));
}

export function searchReviews(
  db: Db,
  text: string,
  status: ReviewStatus,
  paging: Paging,
): Promise<FiledReview[]> {
  return db.rows(sql`${matching(text, status)} LIMIT ${paging.pageSize} OFFSET ${paging.offset}`);
}

export function findReview(db: Db, id: number): Promise<FiledReview | undefined> {
  return db.maybe(filedReviews(sql`r.id = ${id}`));
}

/** False when its author has edited it since `version`. */
export async function moderateReview(
  db: Db,
  id: number,
  version: number,
  status: ReviewStatus,
): Promise<boolean> {
  return (
    (await db.run(sql`UPDATE reviews SET status = ${status} WHERE id = ${id} AND version = ${version}`)) > 0
  );
}

export async function setReply(db: Db, id: number, reply: string): Promise<void> {
  await db.run(sql`UPDATE reviews SET reply = ${reply} WHERE id = ${id}`);
}
