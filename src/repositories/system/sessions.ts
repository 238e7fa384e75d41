import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export async function deleteExpiredSessions(db: Db): Promise<void> {
  await db.run(sql`DELETE FROM sessions WHERE expire < ${db.clock.now()}`);
}

export async function deleteExpiredRateLimits(db: Db): Promise<void> {
  await db.run(sql`DELETE FROM rate_limits WHERE expire < ${db.clock.now().getTime()}`);
}
