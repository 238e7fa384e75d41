import sql from 'sql-template-tag';
import { insertion } from '../../db/columns.js';
import type { Db } from '../../db/database.js';
import type { Dispute } from '../../domain/payments/dispute.js';

export interface DisputeReport extends Dispute {
  id: number;
  attemptId: number;
  reportedAt: Date;
}

export async function insertDisputeReport(tx: Db, attemptId: number, dispute: Dispute): Promise<void> {
  const report = { attemptId, ...dispute, reportedAt: tx.clock.now() };
  await tx.run(sql`INSERT INTO dispute_reports ${insertion([report])}`);
}

/** The latest report of each dispute, over all of the order's attempts. */
export function findDisputes(db: Db, orderId: number): Promise<DisputeReport[]> {
  return db.rows(sql`
    SELECT DISTINCT ON (d.attempt_id, d.provider_id) d.*
    FROM dispute_reports d
    JOIN payment_attempts a ON a.id = d.attempt_id
    WHERE a.order_id = ${orderId}
    ORDER BY d.attempt_id, d.provider_id, d.id DESC`);
}
