import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { OwnPrices, Sale, SaleDraft } from '../../domain/catalog/sales.js';
import type { Paging } from '../../platform/paging.js';

const SALE = sql`
  id, name, kind, value, rounding, starts_at, ends_at, is_on, repriced_through IS NOT NULL AS is_repricing,
  (SELECT count(*) FROM sale_products WHERE sale_id = sales.id) AS products`;

function isDue(now: Date): Sql {
  return sql`(starts_at <= ${now} AND (ends_at IS NULL OR ends_at > ${now}))`;
}

export function findSale(db: Db, id: number): Promise<Sale | undefined> {
  return db.maybe(sql`SELECT ${SALE} FROM sales WHERE id = ${id}`);
}

export async function countSales(db: Db): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(*) FROM sales`)).count;
}

/** Those that are over come last. */
export function listSales(db: Db, { offset, pageSize }: Paging): Promise<Sale[]> {
  return db.rows(sql`
    SELECT ${SALE} FROM sales
    ORDER BY coalesce(ends_at <= ${db.clock.now()}, false), id DESC LIMIT ${pageSize} OFFSET ${offset}`);
}

export interface SaleExample {
  id: number;
  name: string;
  /** That of its cheapest variant. */
  price: number | null;
}

export function findSaleExamples(db: Db, productIds: readonly number[]): Promise<SaleExample[]> {
  return db.rows(sql`
    SELECT id, name, (SELECT min(price) FROM variants WHERE product_id = products.id) AS price
    FROM products WHERE id = ANY (${productIds}) ORDER BY name, id`);
}

export async function findSaleProductIds(
  db: Db,
  saleId: number,
  after: number,
  limit: number,
): Promise<number[]> {
  const rows = await db.rows<{ productId: number }>(sql`
    SELECT product_id FROM sale_products WHERE sale_id = ${saleId} AND product_id > ${after}
    ORDER BY product_id LIMIT ${limit}`);
  return rows.map(({ productId }) => productId);
}

/** Products that have been deleted since they were chosen are left out. */
export async function insertSale(tx: Db, sale: SaleDraft, productIds: readonly number[]): Promise<number> {
  const { id } = await tx.one<{ id: number }>(sql`
    INSERT INTO sales (name, kind, value, rounding, starts_at, ends_at)
    VALUES (${sale.name}, ${sale.kind}, ${sale.value}, ${sale.rounding}, ${sale.startsAt}, ${sale.endsAt})
    RETURNING id`);
  await tx.run(sql`
    INSERT INTO sale_products SELECT ${id}, id FROM products WHERE id = ANY (${`{${productIds}}`}::int[])`);
  return id;
}

export async function updateSale(tx: Db, id: number, sale: SaleDraft): Promise<void> {
  await tx.run(sql`
    UPDATE sales
    SET name = ${sale.name}, kind = ${sale.kind}, value = ${sale.value}, rounding = ${sale.rounding},
        starts_at = ${sale.startsAt}, ends_at = ${sale.endsAt},
        repriced_through = CASE WHEN is_on THEN 0 ELSE repriced_through END
    WHERE id = ${id}`);
}

/** A sale that has ended keeps its end. */
export async function closeSale(tx: Db, id: number): Promise<void> {
  await tx.run(sql`UPDATE sales SET ends_at = least(ends_at, ${tx.clock.now()}) WHERE id = ${id}`);
}

/** Turns each sale on or off as the clock says, and marks its products for repricing. */
export async function switchSales(tx: Db): Promise<void> {
  const due = isDue(tx.clock.now());
  await tx.run(sql`UPDATE sales SET is_on = ${due}, repriced_through = 0 WHERE is_on <> ${due}`);
}

export function findSaleToReprice(tx: Db): Promise<{ id: number; repricedThrough: number } | undefined> {
  return tx.maybe(
    sql`SELECT id, repriced_through FROM sales WHERE repriced_through IS NOT NULL ORDER BY id LIMIT 1`,
  );
}

export async function markRepriced(tx: Db, id: number, through: number | null): Promise<void> {
  await tx.run(sql`UPDATE sales SET repriced_through = ${through} WHERE id = ${id}`);
}

/** When a sale next starts or ends. */
export async function findNextSwitch(db: Db): Promise<Date | null> {
  const { moment } = await db.one<{ moment: Date | null }>(sql`
    SELECT min(CASE WHEN is_on THEN ends_at ELSE starts_at END) AS moment
    FROM sales WHERE is_on OR ends_at IS NULL OR ends_at > ${db.clock.now()}`);
  return moment;
}

/** The sale price that the owner gave the variant `v`, whatever a timed sale has put in its place. */
export const OWN_SALE_PRICE = sql`
  CASE WHEN v.sale_price IS NULL THEN NULL
       WHEN v.sale_price = (SELECT sale_price FROM reduced_variants WHERE variant_id = v.id)
       THEN (SELECT own_sale_price FROM reduced_variants WHERE variant_id = v.id)
       ELSE v.sale_price END`;

export interface VariantOnSale extends OwnPrices {
  id: number;
  productId: number;
  /** What shoppers are shown. */
  salePrice: number | null;
}

/** Leaves out the products that are in no sale which is on, or is being taken off. */
export function loadVariantsOnSale(tx: Db, productIds: readonly number[]): Promise<VariantOnSale[]> {
  return tx.rows(sql`
    SELECT v.id, v.product_id, v.price, v.sale_price, ${OWN_SALE_PRICE} AS own_sale_price, reductions
    FROM (SELECT product_id,
                 coalesce(json_agg(json_build_object('kind', kind, 'value', value, 'rounding', rounding))
                          FILTER (WHERE is_on), '[]') AS reductions
          FROM sale_products JOIN sales ON id = sale_id
          WHERE product_id = ANY (${productIds}) AND (is_on OR repriced_through IS NOT NULL)
          GROUP BY product_id) on_sale
    JOIN variants v USING (product_id)`);
}

export function findRunningSales(db: Db, productId: number): Promise<Pick<Sale, 'id' | 'name'>[]> {
  return db.rows(sql`
    SELECT id, name FROM sale_products JOIN sales ON id = sale_id WHERE product_id = ${productId} AND is_on ORDER BY id`);
}

export interface ReducedVariant {
  id: number;
  salePrice: number | null;
  ownSalePrice: number | null;
}

/** Of the variants `among`, these and no others now have a price that a sale set. */
export async function setReducedVariants(
  tx: Db,
  among: readonly number[],
  reduced: ReducedVariant[],
): Promise<void> {
  await tx.run(sql`DELETE FROM reduced_variants WHERE variant_id = ANY (${among})`);
  await tx.run(sql`
    INSERT INTO reduced_variants (variant_id, sale_price, own_sale_price)
    SELECT * FROM json_to_recordset(${JSON.stringify(reduced)}) given (id int, "salePrice" bigint, "ownSalePrice" bigint)`);
}
