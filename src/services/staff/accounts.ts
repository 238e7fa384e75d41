import type { Config } from '../../config.js';
import type { Database } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import { insertStaff, type StaffDetails, setPasswordHash } from '../../repositories/staff.js';
import { hashPassword } from '../passwords.js';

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
