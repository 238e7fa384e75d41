import type { Config } from '../../config.js';
import type { Database } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import { hashPassword } from '../../platform/passwords.js';
import { type Refused, refused } from '../../platform/refused.js';
import {
  deleteStaff,
  findCredentials,
  hasOwner,
  insertStaff,
  lockStaff,
  type StaffDetails,
  setPasswordHash,
  updateStaff,
} from '../../repositories/staff/accounts.js';

export interface StaffServices {
  db: Database;
  config: Config;
}

export type NewStaff = StaffDetails & { password: string };

/** Undefined when the e-mail address already has an account. */
export async function createStaff(
  { db, config }: StaffServices,
  person: NewStaff,
): Promise<Staff | undefined> {
  return insertStaff(db, person, await hashPassword(person.password, config.passwordCost));
}

export async function setPassword(
  { db, config }: StaffServices,
  id: number,
  password: string,
): Promise<Staff | undefined> {
  return setPasswordHash(db, id, await hashPassword(password, config.passwordCost));
}

export const EMAIL_TAKEN = refused('email', 'This address already has an account.');
const LAST_OWNER = 'The shop needs at least one owner.';

export function changeStaff(db: Database, id: number, details: StaffDetails): Promise<Refused | undefined> {
  return db.transaction(async (tx) => {
    await lockStaff(tx);
    if (((await findCredentials(tx, details.email))?.id ?? id) !== id) return EMAIL_TAKEN;
    if (details.role !== 'owner' && !(await hasOwner(tx, id))) return refused('role', LAST_OWNER);
    await updateStaff(tx, id, details);
    return undefined;
  });
}

/** Gives the obstacle when there is one. */
export function removeStaff(db: Database, id: number): Promise<string | undefined> {
  return db.transaction(async (tx) => {
    await lockStaff(tx);
    if (!(await hasOwner(tx, id))) return LAST_OWNER;
    await deleteStaff(tx, id);
    return undefined;
  });
}
