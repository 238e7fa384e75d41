import sql, { empty, raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Picture } from '../../domain/pictures.js';
import type { Paging } from '../../platform/paging.js';
import { firstPicture } from './cards.js';

const STATUS_CONDITIONS = {
  published: sql`published`,
  draft: sql`NOT published`,
  'sold-out': sql`id IN (SELECT product_id FROM listings WHERE live AND max_stock = 0)`,
  front: sql`featured_on_front AND published`,
  department: sql`id IN (SELECT product_id FROM listings WHERE live AND featured)`,
};
export type ProductStatus = keyof typeof STATUS_CONDITIONS;
export const PRODUCT_STATUSES = Object.keys(STATUS_CONDITIONS) as ProductStatus[];

const STOCK_CONDITIONS = {
  in: sql`id IN (SELECT product_id FROM listings WHERE max_stock = 1)`,
  low: sql`id IN (SELECT product_id FROM variants WHERE stock <= 5)`,
  out: sql`id IN (SELECT product_id FROM listings WHERE max_stock = 0)`,
  untracked: sql`id IN (SELECT product_id FROM variants WHERE stock IS NULL)`,
};
export const STOCK_LEVELS = Object.keys(STOCK_CONDITIONS) as (keyof typeof STOCK_CONDITIONS)[];

const LISTED = sql`JOIN listings ON product_id = matches.id`;

/** What each column is sorted by, and where that comes from. */
const SORT_KEYS = {
  name: { key: sql`name_key`, source: LISTED },
  status: { key: sql`NOT live`, source: LISTED },
  category: {
    key: sql`place`,
    source: sql`${LISTED}
      LEFT JOIN (SELECT id, rank() OVER (ORDER BY lower(unaccent(name))) AS place FROM categories) named
        ON named.id = category_ids[1]`,
  },
  price: { key: sql`min_price`, source: LISTED },
  stock: { key: sql`sum(stock)`, source: sql`JOIN variants ON product_id = matches.id GROUP BY matches.id` },
};
export const SORT_COLUMNS = Object.keys(SORT_KEYS) as (keyof typeof SORT_KEYS)[];

export interface ProductQuery {
  q: string;
  ids?: number[];
  status?: ProductStatus;
  categoryIds?: number[];
  valueId?: number;
  /** A product has any of them. */
  brandIds?: number[];
  tag?: string;
  stock?: (typeof STOCK_LEVELS)[number];
  onSale?: boolean;
  /** Without one, the newest come first. */
  sort?: { column: (typeof SORT_COLUMNS)[number]; descending: boolean };
}

export interface ProductTableRow {
  id: number;
  name: string;
  published: boolean;
  featuredOnFront: boolean;
  featuredInDepartment: boolean;
  categoryIds: number[];
  variantCount: number;
  sku: string;
  minPrice: number | null;
  maxPrice: number | null;
  isOnSale: boolean;
  /** Null when no variant is tracked. */
  stock: number | null;
  picture: Picture | null;
}

function conditions({ ids, status, categoryIds, valueId, brandIds, tag, stock, onSale }: ProductQuery): Sql {
  return sql`
    ${status ? STATUS_CONDITIONS[status] : sql`true`}
    ${ids ? sql`AND id = ANY (${ids})` : empty}
    ${categoryIds ? sql`AND id IN (SELECT product_id FROM product_categories WHERE category_id = ANY (${categoryIds}))` : empty}
    ${valueId ? sql`AND id IN (SELECT product_id FROM associations WHERE value_id = ${valueId})` : empty}
    ${brandIds ? sql`AND id IN (SELECT product_id FROM associations WHERE value_id = ANY (${brandIds}))` : empty}
    ${tag ? sql`AND tags <> '{}' AND lower_each(tags) @> ARRAY[lower(${tag})]` : empty}
    ${stock ? sql`AND ${STOCK_CONDITIONS[stock]}` : empty}
    ${onSale === undefined ? empty : sql`AND id IN (SELECT product_id FROM listings WHERE max_sale = ${Number(onSale)})`}`;
}

/** The matches' ids. `q` matches the starts of the name's words, the start of a SKU or barcode, or the slug. */
function matches(query: ProductQuery, limitOfEach: number | null = null): Sql {
  const { q } = query;
  const filtered = sql`SELECT id FROM products WHERE ${conditions(query)}`;
  if (!q) return filtered;
  const codePattern = `${q.replace(/[\\%_]/g, '\\$&')}%`;
  return sql`
    (${filtered} AND name_words(name) @@ (
       SELECT string_agg(array_to_tsvector(ARRAY[lexeme])::text || ':*', ' & ')::tsquery FROM unnest(name_words(${q})))
     LIMIT ${limitOfEach})
    UNION
    ${filtered} AND id IN (
      SELECT product_id FROM variants WHERE sku <> '' AND lower(sku) LIKE lower(${codePattern}) LIMIT ${limitOfEach})
    UNION
    ${filtered} AND id IN (
      SELECT product_id FROM variants
      WHERE barcode <> '' AND ltrim(lower(barcode), '0') LIKE nullif(ltrim(lower(${codePattern}), '0'), '%')
      LIMIT ${limitOfEach})
    UNION
    ${filtered} AND slug = ${q}::text`;
}

async function idsOf(db: Db, select: Sql): Promise<number[]> {
  return (await db.one<{ ids: number[] }>(sql`SELECT to_json(ARRAY(${select})) AS ids`)).ids;
}

/** A quick look for up to `limit` of the matches. It gives the newer ones first. */
export function findProductIds(db: Db, query: ProductQuery, limit: number): Promise<number[]> {
  return idsOf(db, sql`${matches(query, limit)} ORDER BY id DESC LIMIT ${limit}`);
}

export async function countProducts(db: Db, query: ProductQuery): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(*) FROM (${matches(query)}) matches`)).count;
}

export async function countVariants(db: Db, query: ProductQuery): Promise<number> {
  const { count } = await db.one<{ count: number }>(sql`
    SELECT coalesce(sum(variant_count), 0) AS count FROM (${matches(query)}) matches JOIN listings ON product_id = id`);
  return count;
}

/** One page of the matches in the query's order, or all of them. What has no price or stock comes last either way. */
export function listProductIds(
  db: Db,
  query: ProductQuery,
  page?: Pick<Paging, 'offset' | 'pageSize'>,
): Promise<number[]> {
  const window = sql`LIMIT ${page?.pageSize ?? null} OFFSET ${page?.offset ?? 0}`;
  if (!query.sort) return idsOf(db, sql`${matches(query)} ORDER BY id DESC ${window}`);
  const { key, source } = SORT_KEYS[query.sort.column];
  return idsOf(
    db,
    sql`SELECT matches.id FROM (${matches(query)}) matches ${source}
        ORDER BY ${key} ${raw(query.sort.descending ? 'DESC' : 'ASC')} NULLS LAST, matches.id DESC ${window}`,
  );
}

/** The commonest tags of the newest products, to suggest. */
export async function listRecentTags(db: Db): Promise<string[]> {
  const rows = await db.rows<{ tag: string }>(sql`
    SELECT min(tag) AS tag FROM (SELECT tags FROM products ORDER BY id DESC LIMIT 1000) newest, unnest(tags) tag
    GROUP BY lower(tag) ORDER BY count(*) DESC, 1 LIMIT 200`);
  return rows.map(({ tag }) => tag);
}

/** In the order of `ids`. */
export function findProductTableRows(db: Db, ids: readonly number[]): Promise<ProductTableRow[]> {
  return db.rows(sql`
    SELECT p.id, p.name, p.published, p.featured_on_front, p.featured_in_department, v.*,
           ARRAY(SELECT category_id FROM product_categories WHERE product_id = p.id ORDER BY 1) AS category_ids,
           ${firstPicture(sql`p.id`)} AS picture
    FROM products p,
    LATERAL (SELECT count(*) AS variant_count, min(sku) AS sku, sum(stock) AS stock,
                    min(current_price) AS min_price, max(current_price) AS max_price,
                    bool_or(sale_price IS NOT NULL) AS is_on_sale
             FROM variants WHERE product_id = p.id) v
    WHERE p.id = ANY (${ids})
    ORDER BY array_position(${ids}::int[], p.id)`);
}
