import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import { fromNow, HOUR } from '../../platform/clock.js';

export type StaffDetails = Pick<Staff, 'email' | 'name' | 'role'>;

const COLUMNS = sql`id, email, name, role, session_stamp, totp_secret IS NOT NULL AS has_two_step, last_signed_in_at`;

export function findStaff(db: Db, id: number): Promise<Staff | undefined> {
  return db.maybe(sql`SELECT ${COLUMNS} FROM staff WHERE id = ${id}`);
}

export function findCredentials(
  db: Db,
  email: string,
): Promise<(Staff & { passwordHash: string }) | undefined> {
  return db.maybe(sql`SELECT ${COLUMNS}, password_hash FROM staff WHERE email = ${email}`);
}

export function listStaff(db: Db): Promise<Staff[]> {
  return db.rows(sql`SELECT ${COLUMNS} FROM staff ORDER BY role, email`);
}

export async function hasOwner(db: Db, besidesId = 0): Promise<boolean> {
  return Boolean(await db.maybe(sql`SELECT FROM staff WHERE role = 'owner' AND id <> ${besidesId} LIMIT 1`));
}

/** Undefined when the e-mail address already has an account. */
export function insertStaff(db: Db, details: StaffDetails, passwordHash: string): Promise<Staff | undefined> {
  return db.maybe(sql`
    INSERT INTO staff (email, name, role, password_hash)
    VALUES (${details.email}, ${details.name}, ${details.role}, ${passwordHash})
    ON CONFLICT (email) DO NOTHING
    RETURNING ${COLUMNS}`);
}

/** Ends every session that the person has. */
export function setPasswordHash(db: Db, id: number, passwordHash: string): Promise<Staff | undefined> {
  return db.maybe(sql`
    UPDATE staff SET password_hash = ${passwordHash}, session_stamp = DEFAULT
    WHERE id = ${id}
    RETURNING ${COLUMNS}`);
}

export async function noteSignIn(db: Db, id: number): Promise<void> {
  await db.run(sql`UPDATE staff SET last_signed_in_at = ${db.clock.now()} WHERE id = ${id}`);
}

/** Makes changes to who is an owner happen one at a time. */
export async function lockStaff(tx: Db): Promise<void> {
  await tx.run(sql`SELECT pg_advisory_xact_lock(hashtext('staff'))`);
}

export async function addSetupLink(db: Db, tokenHash: string, hours: number): Promise<void> {
  await db.run(sql`
    INSERT INTO setup_links (token_hash, expires_at)
    VALUES (${tokenHash}, ${fromNow(db.clock, hours * HOUR)})`);
}

export async function hasSetupLink(db: Db, tokenHash: string): Promise<boolean> {
  const link = await db.maybe(
    sql`SELECT FROM setup_links WHERE token_hash = ${tokenHash} AND expires_at > ${db.clock.now()}`,
  );
  return link !== undefined;
}

export async function deleteSetupLinks(db: Db): Promise<void> {
  await db.run(sql`DELETE FROM setup_links`);
}

export async function updateStaff(db: Db, id: number, { email, name, role }: StaffDetails): Promise<void> {
  await db.run(sql`UPDATE staff SET email = ${email}, name = ${name}, role = ${role} WHERE id = ${id}`);
}

export async function deleteStaff(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM staff WHERE id = ${id}`);
}
