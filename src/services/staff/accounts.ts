import type { Config } from '../../config.js';
import type { Database } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import { hashPassword } from '../../platform/passwords.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import {
  deleteStaff,
  findCredentials,
  findStaff,
  hasOwner,
  insertStaff,
  lockStaff,
  type StaffDetails,
  setPasswordHash,
  updateStaff,
} from '../../repositories/staff/accounts.js';
import { followAccount } from './addresses.js';

export interface StaffServices {
  db: Database;
  config: Config;
}

export type NewStaff = StaffDetails & { password: string };

const EMAIL_TAKEN = failure('email-taken', 'This address already has an account.', 'email');
const LAST_OWNER = failure('last-owner', 'The shop needs at least one owner.', 'role');

export async function createStaff(
  { db, config }: StaffServices,
  person: NewStaff,
): Promise<Result<Staff, 'email-taken'>> {
  const staff = await insertStaff(db, person, await hashPassword(person.password, config.passwordCost));
  return staff ? success(staff) : EMAIL_TAKEN;
}

export async function setPassword(
  { db, config }: StaffServices,
  id: number,
  password: string,
): Promise<Staff | undefined> {
  return setPasswordHash(db, id, await hashPassword(password, config.passwordCost));
}

export function changeStaff(
  db: Database,
  id: number,
  details: StaffDetails,
): Promise<Result<void, 'email-taken' | 'last-owner'>> {
  return db.transaction(async (tx) => {
    await lockStaff(tx);
    if (((await findCredentials(tx, details.email))?.id ?? id) !== id) return EMAIL_TAKEN;
    if (details.role !== 'owner' && !(await hasOwner(tx, id))) return LAST_OWNER;
    const former = await findStaff(tx, id);
    await updateStaff(tx, id, details);
    if (former) await followAccount(tx, former, details.email);
    return success();
  });
}

export function removeStaff(db: Database, id: number): Promise<Result<void, 'last-owner'>> {
  return db.transaction(async (tx) => {
    await lockStaff(tx);
    if (!(await hasOwner(tx, id))) return LAST_OWNER;
    const former = await findStaff(tx, id);
    await deleteStaff(tx, id);
    if (former) await followAccount(tx, former, undefined);
    return success();
  });
}
