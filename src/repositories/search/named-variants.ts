import sql from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { queryFor } from '../../domain/search/pattern.js';
import { selects } from './ranking.js';

/** The start of a SKU that more products share than this tells nothing about a variant. */
const MAX_PRODUCTS = 200;

export interface CodedVariant {
  id: number;
  productId: number;
  inStock: boolean;
}

/** `codes` are lexemes of SKUs or barcodes, and may end in `*`. Of each product, the variants with a whole code are preferred. */
export async function findVariantsByCode(db: Db, codes: readonly string[]): Promise<CodedVariant[]> {
  if (codes.length === 0) return [];
  const wholes = codes.map((code) => code.replace('*', ''));
  const patterns = codes.map((code) => code.replace('*', '%'));
  return db.rows(
    prepared(sql`
      SELECT named.id, found.product_id, named.stock IS DISTINCT FROM 0 AS in_stock
      FROM (SELECT product_id FROM search_documents WHERE ${selects(queryFor(codes.map((code) => [code])))}
            LIMIT (SELECT ${MAX_PRODUCTS}::int)) found,
      LATERAL (
        SELECT id, stock FROM variants, unnest(ARRAY[sku_lexeme(sku), barcode_lexeme(barcode)]) code
        WHERE product_id = found.product_id AND code LIKE ANY (${patterns}::text[])
        ORDER BY code = ANY (${wholes}::text[]) DESC
        FETCH FIRST ROW WITH TIES
      ) named`),
  );
}
