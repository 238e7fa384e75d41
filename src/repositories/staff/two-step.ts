import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';

export interface TwoStep {
  secret: string;
  /** The time step of the code that proved the secret. */
  step: number;
  recoveryCodeHashes: string[];
}

export function findTwoStep(
  db: Db,
  staffId: number,
): Promise<{ secret: string; recoveryCodesLeft: number } | undefined> {
  return db.maybe(sql`
    SELECT totp_secret AS secret, cardinality(recovery_code_hashes) AS recovery_codes_left
    FROM staff WHERE id = ${staffId} AND totp_secret IS NOT NULL`);
}

/** Ends every session that the person has, and gives the stamp for a new one. Undefined when it was already on. */
export function setTwoStep(
  db: Db,
  staffId: number,
  twoStep: TwoStep,
): Promise<{ sessionStamp: string } | undefined> {
  return db.maybe(sql`
    UPDATE staff
    SET totp_secret = ${twoStep.secret}, totp_last_step = ${twoStep.step},
        recovery_code_hashes = ${twoStep.recoveryCodeHashes}, session_stamp = DEFAULT
    WHERE id = ${staffId} AND totp_secret IS NULL
    RETURNING session_stamp`);
}

export async function clearTwoStep(db: Db, staffId: number): Promise<void> {
  await db.run(
    sql`UPDATE staff SET totp_secret = NULL, recovery_code_hashes = DEFAULT WHERE id = ${staffId}`,
  );
}

/** False when this step's code, or a later one, has been used. */
export async function spendStep(db: Db, staffId: number, step: number): Promise<boolean> {
  const spent = await db.run(sql`
    UPDATE staff SET totp_last_step = ${step} WHERE id = ${staffId} AND totp_last_step < ${step}`);
  return spent > 0;
}

export async function spendRecoveryCode(db: Db, staffId: number, hash: string): Promise<boolean> {
  const spent = await db.run(sql`
    UPDATE staff SET recovery_code_hashes = array_remove(recovery_code_hashes, ${hash})
    WHERE id = ${staffId} AND ${hash} = ANY (recovery_code_hashes)`);
  return spent > 0;
}
