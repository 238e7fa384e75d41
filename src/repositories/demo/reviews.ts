import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface SampleReview {
  /** The product's name. */
  product: string;
  rating: number;
  body: string;
  reply: string;
}

export async function insertSampleReviews(tx: Db, samples: SampleReview[]): Promise<void> {
  await tx.run(sql`
    INSERT INTO reviews (product_id, author_name, rating, body, reply, status, sample)
    SELECT (SELECT id FROM products WHERE name = s.product), '', s.rating, s.body, s.reply, 'published', true
    FROM json_to_recordset(${JSON.stringify(samples)}) s (product text, rating int, body text, reply text)`);
}

export async function deleteSampleReviews(tx: Db): Promise<void> {
  await tx.run(sql`DELETE FROM reviews WHERE sample`);
}
