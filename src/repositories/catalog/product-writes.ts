import sql, { raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { StoredVariant } from '../../domain/catalog/variant-merge.js';
import { errorCode } from '../../platform/error-code.js';
import { lockVariants } from '../inventory/reservations.js';
import type { PictureSource, ProductFields } from './stored-products.js';

export type ProductRow = ProductFields & { id: number; slug: string };
export type VariantRow = StoredVariant & { productId: number };
export type CategoryLink = [productId: number, categoryId: number];
export type ValueLink = [productId: number, variantId: number | null, valueId: number];

/** What one batch of records changes, grouped so that each list takes one statement. */
export interface ProductWrites {
  newProducts: ProductRow[];
  changedProducts: ProductRow[];
  /** Every existing product that changes in any way. */
  editedIds: number[];
  newVariants: VariantRow[];
  /** `stockGiven` is false when the count stays, as a sale may have lowered it since it was read. */
  changedVariants: (VariantRow & { stockGiven: boolean })[];
  newCategoryLinks: CategoryLink[];
  staleCategoryLinks: CategoryLink[];
  newValueLinks: ValueLink[];
  staleValueLinks: ValueLink[];
  origins: { productId: number; key: string | null; pictures: PictureSource[] }[];
}

const PRODUCT_COLUMNS = raw(`
  name, summary, description, description_text, tags, option_names, published, featured_on_front,
  featured_in_department, reviews_enabled, external_url, external_label`);
const PRODUCT_VALUES = raw(`
  r.name, r.summary, r.description, r."descriptionText", r.tags, r."optionNames", r.published,
  r."featuredOnFront", r."featuredInDepartment", r."reviewsEnabled", r."externalUrl", r."externalLabel"`);

function productRows(rows: ProductRow[]): Sql {
  return sql`json_to_recordset(${JSON.stringify(rows)}) r (
    id int, slug text, name text, summary text, description text, "descriptionText" text, tags text[],
    "optionNames" text[], published boolean, "featuredOnFront" boolean, "featuredInDepartment" boolean,
    "reviewsEnabled" boolean, "externalUrl" text, "externalLabel" text)`;
}

function variantRows(rows: VariantRow[]): Sql {
  return sql`json_to_recordset(${JSON.stringify(rows)}) r (
    id int, "productId" int, sku text, options text[], price bigint, "salePrice" bigint, weight int,
    stock int, "stockGiven" boolean, position int)`;
}

function column(rows: (number | null)[][], index: number): Sql {
  return sql`${`{${rows.map((row) => row[index] ?? 'NULL').join()}}`}::int[]`;
}

function categoryLinks(rows: CategoryLink[]): Sql {
  return sql`unnest(${column(rows, 0)}, ${column(rows, 1)}) r (product_id, category_id)`;
}

function valueLinks(rows: ValueLink[]): Sql {
  return sql`unnest(${column(rows, 0)}, ${column(rows, 1)}, ${column(rows, 2)}) r (product_id, variant_id, value_id)`;
}

/** During an import the tables grow faster than their statistics. */
export async function keepToIndexes(tx: Db): Promise<void> {
  await tx.run(sql`SET LOCAL enable_seqscan = off`);
}

/** Takes turns with imports and with edits in the admin. */
export async function takeCatalogTurn(tx: Db): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('import'))`);
  await keepToIndexes(tx);
}

export async function writeProducts(db: Db, writes: ProductWrites): Promise<void> {
  async function run<Row>(rows: Row[], statement: (rows: Row[]) => Sql): Promise<void> {
    if (rows.length > 0) await db.run(statement(rows));
  }
  await run(
    writes.newProducts,
    (rows) => sql`
    INSERT INTO products (id, slug, ${PRODUCT_COLUMNS})
    SELECT r.id, r.slug, ${PRODUCT_VALUES} FROM ${productRows(rows)}`,
  );
  await run(
    writes.changedProducts,
    (rows) => sql`
    UPDATE products p SET (${PRODUCT_COLUMNS}) = (${PRODUCT_VALUES})
    FROM ${productRows(rows)} WHERE p.id = r.id`,
  );
  await run(
    writes.editedIds,
    (ids) => sql`
    UPDATE products SET version = version + 1, updated_at = now() WHERE id = ANY (${ids})`,
  );
  await run(
    writes.newVariants,
    (rows) => sql`
    INSERT INTO variants (id, product_id, sku, options, price, sale_price, weight, stock, position)
    SELECT id, "productId", sku, options, price, "salePrice", weight, stock, position FROM ${variantRows(rows)}`,
  );
  const changedIds = writes.changedVariants.map(({ id }) => id);
  if (changedIds.length > 0) await lockVariants(db, changedIds);
  await run(
    writes.changedVariants,
    (rows) => sql`
    UPDATE variants v
    SET sku = r.sku, options = r.options, price = r.price, sale_price = r."salePrice", weight = r.weight,
        stock = CASE WHEN r."stockGiven" THEN r.stock ELSE v.stock END
    FROM ${variantRows(rows)} WHERE v.id = r.id`,
  );
  await run(
    writes.staleCategoryLinks,
    (rows) => sql`
    DELETE FROM product_categories c USING ${categoryLinks(rows)}
    WHERE c.product_id = r.product_id AND c.category_id = r.category_id`,
  );
  await run(
    writes.newCategoryLinks,
    (rows) => sql`
    INSERT INTO product_categories (product_id, category_id) SELECT * FROM ${categoryLinks(rows)}`,
  );
  await run(
    writes.staleValueLinks,
    (rows) => sql`
    DELETE FROM associations a USING ${valueLinks(rows)}
    WHERE a.product_id = r.product_id AND a.value_id = r.value_id
      AND a.variant_id IS NOT DISTINCT FROM r.variant_id`,
  );
  await run(
    writes.newValueLinks,
    (rows) => sql`
    INSERT INTO associations (product_id, variant_id, value_id) SELECT * FROM ${valueLinks(rows)}`,
  );
  await run(
    writes.origins,
    (rows) => sql`
    INSERT INTO product_origins (product_id, key, pictures)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}) r ("productId" int, key text, pictures jsonb)
    ON CONFLICT (product_id) DO UPDATE SET key = excluded.key, pictures = excluded.pictures`,
  );
}

export async function relateProducts(db: Db, pairs: [number, number][]): Promise<void> {
  await db.run(sql`
    INSERT INTO related_products (low_id, high_id)
    SELECT least(a, b), greatest(a, b) FROM unnest(${column(pairs, 0)}, ${column(pairs, 1)}) pair (a, b)
    WHERE a <> b AND (SELECT count(*) FROM products WHERE id IN (a, b)) = 2
    ON CONFLICT DO NOTHING`);
}

/** Until this has run, the planner takes a freshly filled shop for an empty one. */
export async function refreshStatistics(db: Db): Promise<void> {
  const tables = await db.rows<{ name: string }>(sql`
    SELECT oid::regclass::text AS name FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
      AND pg_relation_size(oid) > 1.2 * relpages * current_setting('block_size')::bigint`);
  for (const { name } of tables) await db.run(sql`ANALYZE ${raw(name)}`);
}

/** Until this has run, or autovacuum, a listing's index cannot answer without the new rows. */
export async function vacuumListings(db: Db): Promise<void> {
  await db.run(sql`VACUUM (INDEX_CLEANUP off, TRUNCATE off, SKIP_LOCKED) listings`);
}

/** Whether somebody else's edit got in the way, so that reading the shop again and retrying will help. */
export function isConflict(error: unknown): boolean {
  const UNIQUE_FOREIGN_KEY_OR_DEADLOCK = ['23505', '23503', '40P01'];
  return UNIQUE_FOREIGN_KEY_OR_DEADLOCK.includes(errorCode(error) ?? '');
}
