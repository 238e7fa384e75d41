import sql, { type Sql } from 'sql-template-tag';
import { assignments } from '../../db/columns.js';
import type { Db } from '../../db/database.js';
import type { Discount, DiscountUses } from '../../domain/promotions.js';
import type { Paging } from '../../platform/paging.js';

export type DiscountKey = { code: string } | { id: number };

function matching(key: DiscountKey): Sql {
  return 'id' in key ? sql`d.id = ${key.id}` : sql`d.code = ${key.code}::citext`;
}

/** The orders that count as uses of the discount `d`. */
const DISCOUNT_USES = sql`orders WHERE discount_id = d.id AND status NOT IN ('cancelled', 'expired')`;

/** Uses are counted only against a limit that is set. */
export function findDiscount(
  db: Db,
  key: DiscountKey,
  buyer: { email: string; customerId: number | null },
): Promise<(Discount & DiscountUses) | undefined> {
  return db.maybe(sql`
    SELECT d.*,
           (SELECT count(*) FROM ${DISCOUNT_USES} AND d.max_uses IS NOT NULL) AS uses,
           (SELECT count(*) FROM ${DISCOUNT_USES} AND d.max_uses_per_customer IS NOT NULL
              AND (email = ${buyer.email}::citext OR customer_id = ${buyer.customerId})) AS buyer_uses
    FROM discounts d
    WHERE ${matching(key)}`);
}

/** Buyers with the same code take turns, so that each counts the uses of those before. */
export async function lockDiscount(tx: Db, key: DiscountKey): Promise<void> {
  await tx.run(sql`SELECT FROM discounts d WHERE ${matching(key)} FOR NO KEY UPDATE`);
}

export type NewDiscount = Pick<Discount, 'code' | 'kind'> & Partial<Omit<Discount, 'id'>>;

export async function addDiscount(db: Db, d: NewDiscount): Promise<number> {
  const { id } = await db.one<{ id: number }>(sql`
    INSERT INTO discounts (code, kind, value, minimum, starts_at, ends_at, max_uses, max_uses_per_customer, active)
    VALUES (${d.code}, ${d.kind}, ${d.value ?? 0}, ${d.minimum ?? 0}, ${d.startsAt ?? null}, ${d.endsAt ?? null},
            ${d.maxUses ?? null}, ${d.maxUsesPerCustomer ?? null}, ${d.active ?? true})
    RETURNING id`);
  return id;
}

export type DiscountDraft = Omit<Discount, 'id'>;
export type UsedDiscount = Discount & { uses: number };

export const ONE_DISCOUNT_A_CODE = 'discounts_code_key';

const WITH_USES = sql`SELECT d.*, (SELECT count(*) FROM ${DISCOUNT_USES}) AS uses`;

function containing(text: string): Sql {
  return sql`discounts WHERE strpos(lower(code::text), lower(${text})) > 0`;
}

export async function countDiscounts(db: Db, text: string): Promise<number> {
  return (await db.one<{ count: number }>(sql`SELECT count(*) FROM ${containing(text)}`)).count;
}

/** Newest first. */
export function listDiscounts(db: Db, text: string, { pageSize, offset }: Paging): Promise<UsedDiscount[]> {
  return db.rows(sql`
    ${WITH_USES}
    FROM (SELECT * FROM ${containing(text)} ORDER BY id DESC LIMIT ${pageSize} OFFSET ${offset}) d
    ORDER BY id DESC`);
}

export function findUsedDiscount(db: Db, id: number): Promise<UsedDiscount | undefined> {
  return db.maybe(sql`${WITH_USES} FROM discounts d WHERE id = ${id}`);
}

export async function updateDiscount(db: Db, id: number, draft: DiscountDraft): Promise<void> {
  await db.run(sql`UPDATE discounts SET ${assignments(draft)} WHERE id = ${id}`);
}

export async function deleteDiscount(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM discounts WHERE id = ${id}`);
}
