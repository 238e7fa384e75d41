import { randomBytes } from 'node:crypto';
import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

/** The named secret, made on first use. */
export async function loadSecret(db: Db, name: string): Promise<string> {
  await db.run(sql`
    INSERT INTO secrets (name, value) VALUES (${name}, ${randomBytes(32).toString('base64url')})
    ON CONFLICT DO NOTHING`);
  return (await db.one<{ value: string }>(sql`SELECT value FROM secrets WHERE name = ${name}`)).value;
}
