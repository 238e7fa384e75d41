import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Picture } from '../../domain/pictures.js';
import type { DailySales } from '../../domain/reports.js';
import { firstPicture } from '../catalog/cards.js';
import { IS_SALE } from '../orders/search.js';

interface Pictured {
  productId: number;
  name: string;
  picture: Picture | null;
}

/** Net of refunds and chargebacks. `starts` are the first moments of `days`, in order. */
export function findDailySales(
  db: Db,
  { days, starts, currency }: { days: string[]; starts: Date[]; currency: string },
): Promise<(DailySales & { samples: number })[]> {
  return db.rows(sql`
    SELECT day, coalesce(orders, 0) AS orders, coalesce(amount, 0) AS amount, coalesce(samples, 0) AS samples
    FROM unnest(${days}::text[]) WITH ORDINALITY calendar (day, place)
    LEFT JOIN (
      SELECT width_bucket(o.placed_at, ${starts}::timestamptz[]) AS place, count(*) AS orders,
             sum(greatest(0, o.total - coalesce(a.refunded + a.charged_back, 0)))::bigint AS amount,
             count(*) FILTER (WHERE o.sample) AS samples
      FROM orders o
      LEFT JOIN payment_attempts a ON a.order_id = o.id AND a.accepted AND (a.refunded > 0 OR a.charged_back > 0)
      WHERE o.placed_at >= ${starts[0]} AND o.currency = ${currency} AND ${IS_SALE}
      GROUP BY 1
    ) sales USING (place)
    ORDER BY place`);
}

/** Keeps the ranking quick however busy the period was. */
export const MAX_RANKED_ORDERS = 5000;

export function findBestSellers(
  db: Db,
  since: Date,
  limit: number,
): Promise<(Pictured & { units: number })[]> {
  return db.rows(sql`
    SELECT p.id AS product_id, p.name, best.units, ${firstPicture(sql`p.id`)} AS picture
    FROM (
      SELECT product_id, sum(quantity) AS units
      FROM order_lines
      WHERE product_id IS NOT NULL AND order_id = ANY (ARRAY(
        SELECT id FROM orders o WHERE placed_at >= ${since} AND ${IS_SALE}
        ORDER BY placed_at DESC LIMIT ${MAX_RANKED_ORDERS}))
      GROUP BY product_id
      ORDER BY units DESC, product_id
      LIMIT ${limit}
    ) best
    JOIN products p ON p.id = best.product_id
    ORDER BY best.units DESC, p.id`);
}

/** The bound of the index `variants_running_low`. */
export const LOW_STOCK = 5;
const MAX_LOW_VARIANTS_READ = 2000;

/** Published variants, best sellers first: by stock alone, what sold out long ago would fill the list. */
export function findLowStock(
  db: Db,
  limit: number,
): Promise<(Pictured & { options: string[]; sku: string; stock: number })[]> {
  return db.rows(sql`
    SELECT p.id AS product_id, p.name, low.options, low.sku, low.stock, ${firstPicture(sql`p.id`)} AS picture
    FROM (
      SELECT v.*, l.units_sold
      FROM (SELECT id, product_id, options, sku, stock FROM variants WHERE stock <= ${raw(String(LOW_STOCK))}
            ORDER BY stock LIMIT ${MAX_LOW_VARIANTS_READ}) v,
      LATERAL (SELECT units_sold FROM listings WHERE product_id = v.product_id AND live LIMIT 1) l
      ORDER BY l.units_sold DESC, v.stock, v.id
      LIMIT ${limit}
    ) low
    JOIN products p ON p.id = low.product_id
    ORDER BY low.units_sold DESC, low.stock, low.id`);
}

/** What the owner has of their own. The demo's do not count, as they go when it does. */
export function findOwnSetUp(db: Db): Promise<{ hasProducts: boolean; hasShipping: boolean }> {
  return db.one(sql`
    SELECT (SELECT product_id FROM listings
            WHERE live AND product_id NOT IN (SELECT row_id FROM demo_rows WHERE kind = 'products')
            ORDER BY product_id LIMIT 1) IS NOT NULL AS has_products,
           EXISTS (SELECT FROM shipping_methods
                   WHERE region_id NOT IN (SELECT row_id FROM demo_rows WHERE kind = 'shipping_regions')) AS has_shipping`);
}
