import sql, { type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Card } from '../../domain/catalog/listing.js';
import type { MailStatus } from '../../domain/mail/mail.js';
import { OPTED_IN } from '../customers/customers.js';
import { IS_SALE } from '../orders/search.js';

export interface CampaignText {
  subject: string;
  introduction: string;
}

/** The columns are explained in the migration. */
export interface Campaign extends CampaignText {
  id: number;
  /** `sent` means that every message has been written. `CampaignCounts` says what became of them. */
  status: 'draft' | 'sending' | 'sent';
  cards: Card[] | null;
  mailed: number;
  delivered: number;
  failure: string | null;
  startedAt: Date | null;
}

/** Where a campaign's messages stand. `pruned` have left the outbox, and are not known to have been sent. */
export type CampaignCounts = Record<MailStatus | 'unwritten' | 'pruned', number>;

export interface Recipient {
  name: string;
  email: string;
}

/** What somebody bought as a guest counts for the account with that address. */
function audienceOf(campaignId: number): Sql {
  return sql`
    customers c
    WHERE ${OPTED_IN} AND c.id IN (
      SELECT coalesce(o.customer_id, same_address.id)
      FROM order_lines l
      JOIN orders o ON o.id = l.order_id AND ${IS_SALE}
      LEFT JOIN customers same_address ON o.customer_id IS NULL AND same_address.email = o.email
      WHERE l.product_id = ANY (ARRAY(SELECT product_id FROM campaign_products WHERE campaign_id = ${campaignId})))`;
}

export async function findAudience(
  db: Db,
  campaignId: number,
  shown: number,
): Promise<{ size: number; first: Recipient[] }> {
  const first = await db.rows<Recipient & { size: number }>(sql`
    SELECT name, email, count(*) OVER () AS size FROM ${audienceOf(campaignId)} ORDER BY c.id LIMIT ${shown}`);
  return { size: first[0]?.size ?? 0, first };
}

const COUNTS = sql`
  LATERAL (
    SELECT (SELECT count(*) FROM campaign_recipients WHERE campaign_id = c.id) AS unwritten,
           c.delivered AS sent,
           count(*) FILTER (WHERE status = 'waiting') AS waiting,
           count(*) FILTER (WHERE status = 'refused') AS refused,
           count(*) FILTER (WHERE status = 'dropped') AS dropped,
           count(*) FILTER (WHERE status = 'kept') AS kept,
           greatest(0, c.mailed - c.delivered - count(*)) AS pruned
    FROM outbox WHERE campaign_id = c.id AND status <> 'sent'
  ) counts`;

/** Newest first. */
export function listCampaigns(
  db: Db,
  limit: number,
): Promise<(Omit<Campaign, 'cards' | 'introduction'> & { counts: CampaignCounts })[]> {
  return db.rows(sql`
    SELECT id, subject, status, mailed, delivered, failure, started_at, to_json(counts) AS counts
    FROM campaigns c, ${COUNTS}
    ORDER BY id DESC LIMIT ${limit}`);
}

export function countCampaignMail(db: Db, id: number): Promise<CampaignCounts> {
  return db.one(sql`SELECT counts.* FROM campaigns c, ${COUNTS} WHERE c.id = ${id}`);
}

export function findStuckCampaign(
  db: Db,
): Promise<{ id: number; subject: string; failure: string } | undefined> {
  return db.maybe(
    sql`SELECT id, subject, failure FROM campaigns WHERE failure IS NOT NULL ORDER BY id LIMIT 1`,
  );
}

export async function recordFailure(db: Db, id: number, failure: string): Promise<void> {
  await db.run(
    sql`UPDATE campaigns SET failure = left(${failure}, 500) WHERE id = ${id} AND status = 'sending'`,
  );
}

export function findCampaign(db: Db, id: number): Promise<Campaign | undefined> {
  return db.maybe(sql`SELECT * FROM campaigns WHERE id = ${id}`);
}

export function lockCampaign(tx: Db, id: number): Promise<Campaign | undefined> {
  return tx.maybe(sql`SELECT * FROM campaigns WHERE id = ${id} FOR UPDATE`);
}

export function addCampaign(db: Db, { subject, introduction }: CampaignText): Promise<Campaign> {
  return db.one(
    sql`INSERT INTO campaigns (subject, introduction) VALUES (${subject}, ${introduction}) RETURNING *`,
  );
}

export async function updateDraft(
  db: Db,
  id: number,
  { subject, introduction }: CampaignText,
): Promise<void> {
  await db.run(sql`
    UPDATE campaigns SET subject = ${subject}, introduction = ${introduction} WHERE id = ${id} AND status = 'draft'`);
}

export async function deleteDraft(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM campaigns WHERE id = ${id} AND status = 'draft'`);
}

export function findCampaignProducts(db: Db, campaignId: number): Promise<{ id: number; name: string }[]> {
  return db.rows(sql`
    SELECT p.id, p.name
    FROM campaign_products
    JOIN products p ON p.id = product_id
    WHERE campaign_id = ${campaignId}
    ORDER BY p.name, p.id`);
}

export async function addCampaignProduct(db: Db, campaignId: number, productId: number): Promise<void> {
  await db.run(sql`
    INSERT INTO campaign_products (campaign_id, product_id)
    SELECT ${campaignId}, id FROM products WHERE id = ${productId}
    ON CONFLICT DO NOTHING`);
}

export async function removeCampaignProduct(db: Db, campaignId: number, productId: number): Promise<void> {
  await db.run(
    sql`DELETE FROM campaign_products WHERE campaign_id = ${campaignId} AND product_id = ${productId}`,
  );
}

/** Gives the number of recipients. */
export function fixRecipients(tx: Db, campaignId: number): Promise<number> {
  return tx.run(sql`
    INSERT INTO campaign_recipients (campaign_id, customer_id) SELECT ${campaignId}, c.id FROM ${audienceOf(campaignId)}`);
}

export async function markSending(tx: Db, id: number, cards: Card[]): Promise<void> {
  await tx.run(sql`
    UPDATE campaigns SET status = 'sending', cards = ${JSON.stringify(cards)}, started_at = ${tx.clock.now()} WHERE id = ${id}`);
}

/** Takes the next recipients off the list, and says of each whether they still want such mail. */
export function takeRecipients(
  tx: Db,
  campaignId: number,
  limit: number,
): Promise<(Recipient & { optedIn: boolean })[]> {
  return tx.rows(sql`
    DELETE FROM campaign_recipients r
    USING customers c
    WHERE c.id = r.customer_id AND r.campaign_id = ${campaignId} AND r.customer_id = ANY (ARRAY(
      SELECT customer_id FROM campaign_recipients WHERE campaign_id = ${campaignId} ORDER BY 1 LIMIT ${limit}))
    RETURNING c.name, c.email, ${OPTED_IN} AS opted_in`);
}

export async function recordProgress(
  tx: Db,
  id: number,
  mailed: number,
  status: 'sending' | 'sent',
): Promise<void> {
  await tx.run(
    sql`UPDATE campaigns SET mailed = mailed + ${mailed}, status = ${status}, failure = NULL WHERE id = ${id}`,
  );
}
