import sql, { type Sql } from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import type { Customer } from '../../domain/customers/customer.js';
import type {
  FiledReview,
  Review,
  ReviewOrder,
  ReviewStatus,
  ReviewSubject,
  ReviewText,
} from '../../domain/reviews.js';
import type { Paging } from '../../platform/paging.js';
import { belongsTo } from '../customers/customers.js';

const REVIEW = sql`
  r.id, r.product_id, r.customer_id, r.author_name, r.rating, r.body, r.status, r.reply,
  r.verified, r.sample, r.created_at`;

/** Reviews that meet `condition`, newest first, each with what it is about and who wrote it. */
export function filedReviews(condition: Sql): Sql {
  return sql`
    SELECT ${REVIEW}, r.version,
           CASE WHEN r.page_id IS NULL THEN 'product' ELSE 'page' END AS kind,
           coalesce(p.name, g.title) AS subject_name, coalesce(p.slug, g.slug) AS subject_slug,
           coalesce(p.published, g.published) AS subject_published,
           coalesce(r.email, (SELECT email FROM customers WHERE id = r.customer_id)) AS author_email
    FROM reviews r
    LEFT JOIN products p ON p.id = r.product_id
    LEFT JOIN pages g ON g.id = r.page_id
    WHERE ${condition}
    ORDER BY r.id DESC`;
}

function subjectColumn({ kind }: ReviewSubject): Sql {
  return kind === 'product' ? sql`product_id` : sql`page_id`;
}

const ORDERS: Record<ReviewOrder, Sql> = {
  newest: sql`id DESC`,
  highest: sql`rating DESC, id DESC`,
  lowest: sql`rating, id DESC`,
};

export function listPublishedReviews(
  db: Db,
  subject: ReviewSubject,
  { pageSize, offset }: Paging,
  { stars, order }: { stars?: number | undefined; order: ReviewOrder },
): Promise<Review[]> {
  return db.rows(
    prepared(sql`
      SELECT ${REVIEW} FROM reviews r
      WHERE ${subjectColumn(subject)} = ${subject.id} AND status = 'published'
        AND ${stars ? sql`rating = ${stars}` : sql`true`}
      ORDER BY ${ORDERS[order]} LIMIT ${pageSize} OFFSET ${offset}`),
  );
}

/** How many gave one star, two stars, and so on. */
export async function findStarCounts(db: Db, productId: number): Promise<number[]> {
  const scores = await db.maybe<{ starCounts: number[] }>(
    prepared(sql`SELECT star_counts FROM product_scores WHERE product_id = ${productId}`),
  );
  return scores?.starCounts ?? [];
}

export async function countComments(db: Db, pageId: number): Promise<number> {
  const query = sql`SELECT count(*) FROM reviews WHERE page_id = ${pageId} AND status = 'published'`;
  return (await db.one<{ count: number }>(query)).count;
}

export function listReviewsBy(db: Db, customer: Customer): Promise<FiledReview[]> {
  return db.rows(filedReviews(belongsTo(customer)));
}

export function findReviewBy(db: Db, customer: Customer, id: number): Promise<FiledReview | undefined> {
  return db.maybe(filedReviews(sql`r.id = ${id} AND ${belongsTo(customer)}`));
}

export function findProductReviewBy(
  db: Db,
  customer: Customer,
  productId: number,
): Promise<FiledReview | undefined> {
  return db.maybe(filedReviews(sql`r.product_id = ${productId} AND ${belongsTo(customer)}`));
}

export function lockReview(tx: Db, id: number): Promise<Review | undefined> {
  return tx.maybe(sql`SELECT ${REVIEW} FROM reviews r WHERE id = ${id} FOR UPDATE`);
}

export interface NewReview extends ReviewText {
  customerId: number | null;
  email: string | null;
  status: ReviewStatus;
  verified: boolean;
}

/** Adds nothing when its author has reviewed the product already. */
export async function insertReview(db: Db, subject: ReviewSubject, review: NewReview): Promise<void> {
  await db.run(sql`
    INSERT INTO reviews (${subjectColumn(subject)}, customer_id, email, author_name, rating, body, status, verified)
    VALUES (${subject.id}, ${review.customerId}, ${review.email}, ${review.authorName}, ${review.rating},
            ${review.body}, ${review.status}, ${review.verified})
    ON CONFLICT DO NOTHING`);
}

export async function updateReview(
  db: Db,
  id: number,
  review: Omit<NewReview, 'customerId' | 'email'>,
): Promise<void> {
  await db.run(sql`
    UPDATE reviews
    SET author_name = ${review.authorName}, rating = ${review.rating}, body = ${review.body},
        status = ${review.status}, verified = ${review.verified}, version = version + 1
    WHERE id = ${id}`);
}

export async function deleteReview(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM reviews WHERE id = ${id}`);
}

export async function deleteReviewsBy(db: Db, customer: Customer): Promise<void> {
  await db.run(sql`DELETE FROM reviews WHERE ${belongsTo(customer)}`);
}
