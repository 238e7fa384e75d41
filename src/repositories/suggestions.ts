import sql from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Card } from '../domain/listing.js';
import { cardsFor } from './cards.js';
import { relatedTo } from './related-products.js';

export const SHELF_SIZE = 5;

/** A different few each time when there are more than fit. */
export function findRelatedCards(db: Db, productId: number): Promise<Card[]> {
  return cardsFor(
    db,
    sql`ARRAY(
      SELECT id FROM (${relatedTo(sql`ARRAY[${productId}::int]`)}) related
      JOIN listings l ON l.product_id = related.id AND l.live
      ORDER BY l.max_stock DESC, random() LIMIT ${SHELF_SIZE})`,
  );
}
