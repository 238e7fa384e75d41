import sql from 'sql-template-tag';
import { insertion } from '../../db/columns.js';
import type { Db } from '../../db/database.js';
import type { Currencies, MailedTotal, NamedRange } from '../../domain/settings/currencies.js';

interface CurrencyRow {
  code: string;
  digits: number;
}

const RECENT_ORDERS = 200;

export async function loadCurrencies(db: Db): Promise<Currencies> {
  const rows = await db.rows<CurrencyRow>(sql`SELECT code, digits FROM currencies`);
  return new Map(rows.map(({ code, digits }) => [code, digits]));
}

/** A currency that already has a row keeps it. */
export async function addCurrencies(db: Db, currencies: CurrencyRow[]): Promise<void> {
  await db.run(sql`INSERT INTO currencies ${insertion(currencies)} ON CONFLICT DO NOTHING`);
}

export async function findOrderCurrencies(db: Db): Promise<string[]> {
  const rows = await db.rows<{ currency: string }>(sql`SELECT DISTINCT currency FROM orders`);
  return rows.map(({ currency }) => currency);
}

export function findPriceRanges(db: Db): Promise<NamedRange[]> {
  return db.rows(sql`
    SELECT v.slug, v.name, v.lower_bound, v.upper_bound
    FROM attribute_values v
    JOIN attribute_types t ON t.id = v.type_id
    WHERE t.field = 'price'`);
}

/** From the newest receipt that is still in the outbox. A receipt links to its order by the order's token. */
export function findMailedTotal(db: Db, currency: string): Promise<MailedTotal | undefined> {
  return db.maybe(sql`
    SELECT o.total, cell.text
    FROM (SELECT * FROM orders WHERE currency = ${currency} ORDER BY id DESC LIMIT ${RECENT_ORDERS}) o
    JOIN outbox m ON m.recipient = o.email AND strpos(m.html, o.token) > 0
    CROSS JOIN substring(m.html FROM 'data-sum="total"[^>]*>([^<]+)<') AS cell (text)
    WHERE cell.text IS NOT NULL AND o.total > 0
    ORDER BY m.id DESC
    LIMIT 1`);
}
