import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Customer } from '../../domain/customers/customer.js';
import type { Picture } from '../../domain/pictures.js';
import { DAY, fromNow } from '../../platform/clock.js';
import type { Paging } from '../../platform/paging.js';
import { firstPicture } from '../catalog/cards.js';
import { belongsTo } from '../customers/customers.js';

/** The variant that somebody waits for. */
export interface AwaitedVariant {
  variantId: number;
  name: string;
  slug: string;
  options: string[];
  published: boolean;
  picture: Picture | null;
}

const AWAITED = sql`
  v.id AS variant_id, p.name, p.slug, v.options, p.published,
  coalesce((SELECT to_json(own) FROM (SELECT key, width, height, alt FROM pictures WHERE id = v.picture_id) own),
           ${firstPicture(sql`p.id`)}) AS picture`;
const WITH_PRODUCT = sql`JOIN variants v ON v.id = a.variant_id JOIN products p ON p.id = v.product_id`;

export interface NewAlert {
  variantId: number;
  customerId: number | null;
  name: string;
  email: string;
}

/** False when the variant is not sold out. The lock keeps a restock from passing between the check and the row. */
export async function insertAlert(db: Db, alert: NewAlert): Promise<boolean> {
  const written = await db.run(sql`
    INSERT INTO stock_alerts AS a (variant_id, customer_id, name, email, created_at)
    SELECT id, (SELECT id FROM customers WHERE id = ${alert.customerId}), ${alert.name}, ${alert.email},
           ${db.clock.now()}
    FROM variants WHERE id = ${alert.variantId} AND stock = 0 FOR SHARE
    ON CONFLICT (variant_id, email) DO UPDATE SET customer_id = coalesce(a.customer_id, excluded.customer_id)`);
  return written > 0;
}

export async function isVariantListed(db: Db, variantId: number): Promise<boolean> {
  const listed = await db.maybe(sql`
    SELECT FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ${variantId} AND p.published`);
  return listed !== undefined;
}

export interface DueAlert extends AwaitedVariant {
  customerId: number | null;
  subscriberName: string;
  email: string;
  price: number;
}

/** Removes and gives alerts whose variant can be bought now. A customer is written to at today's address. */
export function takeDueAlerts(tx: Db, productId: number, limit: number): Promise<DueAlert[]> {
  return tx.rows(sql`
    WITH taken AS (
      DELETE FROM stock_alerts
      WHERE id IN (SELECT a.id FROM stock_alerts a ${WITH_PRODUCT}
                   WHERE p.id = ${productId} AND p.published AND v.stock IS DISTINCT FROM 0
                   ORDER BY a.id LIMIT ${limit} FOR UPDATE OF a SKIP LOCKED)
      RETURNING *
    )
    SELECT ${AWAITED}, v.current_price AS price, a.customer_id, a.name AS subscriber_name,
           coalesce(c.email, a.email) AS email
    FROM taken a ${WITH_PRODUCT}
    LEFT JOIN customers c ON c.id = a.customer_id
    ORDER BY a.id`);
}

export function listAlertsOf(
  db: Db,
  customer: Customer,
): Promise<(AwaitedVariant & { id: number; createdAt: Date })[]> {
  return db.rows(sql`
    SELECT a.id, a.created_at, ${AWAITED} FROM stock_alerts a ${WITH_PRODUCT}
    WHERE ${belongsTo(customer)} ORDER BY a.id DESC`);
}

export async function deleteAlertOf(db: Db, customer: Customer, id: number): Promise<boolean> {
  return (await db.run(sql`DELETE FROM stock_alerts WHERE id = ${id} AND ${belongsTo(customer)}`)) > 0;
}

export async function deleteAlertsOf(db: Db, customer: Customer): Promise<void> {
  await db.run(sql`DELETE FROM stock_alerts WHERE ${belongsTo(customer)}`);
}

export async function deleteAlertsTo(db: Db, email: string): Promise<void> {
  await db.run(sql`
    DELETE FROM stock_alerts WHERE email = ${email} OR customer_id = (SELECT id FROM customers WHERE email = ${email})`);
}

export async function deleteOldAlerts(db: Db, days: number): Promise<void> {
  await db.run(sql`DELETE FROM stock_alerts WHERE created_at < ${fromNow(db.clock, -days * DAY)}`);
}

export async function countAwaitedVariants(db: Db): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(DISTINCT variant_id) FROM stock_alerts`)).count;
}

export interface Demand extends AwaitedVariant {
  productId: number;
  sku: string;
  waiting: number;
  since: Date;
}

export function listMostAwaited(db: Db, { pageSize, offset }: Paging): Promise<Demand[]> {
  return db.rows(sql`
    SELECT ${AWAITED}, p.id AS product_id, v.sku, a.waiting, a.since
    FROM (SELECT variant_id, count(*) AS waiting, min(created_at) AS since FROM stock_alerts GROUP BY variant_id) a
    ${WITH_PRODUCT}
    ORDER BY a.waiting DESC, a.since, v.id LIMIT ${pageSize} OFFSET ${offset}`);
}
