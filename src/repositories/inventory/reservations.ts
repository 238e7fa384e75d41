import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Offer } from '../../domain/cart.js';
import { OFFER } from '../catalog/offers.js';

/** By id, so that carts holding the same items in opposite order take turns and do not deadlock. */
export async function lockVariants(tx: Db, ids: number[] | Sql): Promise<void> {
  await tx.run(sql`SELECT FROM variants WHERE id = ANY (${ids}) ORDER BY id FOR NO KEY UPDATE`);
}

export function lockOrderedVariants(tx: Db, orderId: number): Promise<void> {
  return lockVariants(tx, sql`SELECT variant_id FROM order_lines WHERE order_id = ${orderId}`);
}

/** Whether some line's variant is gone, or has too few units to take again. */
export async function isShortOfStock(tx: Db, orderId: number): Promise<boolean> {
  const short = await tx.run(sql`
    SELECT FROM order_lines l
    LEFT JOIN variants v ON v.id = l.variant_id
    WHERE l.order_id = ${orderId}
    GROUP BY v.id
    HAVING v.id IS NULL OR v.stock < sum(l.quantity)`);
  return short > 0;
}

/** A line puts back only what it took, even if the owner has since begun to track the variant. */
export async function moveStock(tx: Db, orderId: number, direction: 'out' | 'back'): Promise<void> {
  if (direction === 'out') {
    await tx.run(sql`
      UPDATE order_lines l SET tracked = v.stock IS NOT NULL
      FROM variants v
      WHERE l.order_id = ${orderId} AND v.id = l.variant_id AND l.tracked <> (v.stock IS NOT NULL)`);
  }
  await tx.run(sql`
    UPDATE variants v SET stock = stock + ${direction === 'out' ? -1 : 1} * ordered.units
    FROM (SELECT variant_id, sum(quantity) AS units FROM order_lines
          WHERE order_id = ${orderId} AND tracked GROUP BY variant_id) ordered
    WHERE v.id = ordered.variant_id AND v.stock IS NOT NULL`);
}

export async function findVariantOnSale(db: Db, variantId: number): Promise<Offer | undefined> {
  const found = await db.maybe<{ offer: Offer }>(sql`
    SELECT ${OFFER} AS offer
    FROM variants v
    JOIN products p ON p.id = v.product_id
    WHERE v.id = ${variantId} AND p.published AND p.external_url IS NULL`);
  return found?.offer;
}
