import type { Db } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import { hashPassword } from '../../platform/passwords.js';
import { hashToken, newToken } from '../../platform/tokens.js';
import {
  addSetupLink,
  deleteSetupLinks,
  hasOwner,
  hasSetupLink,
  insertStaff,
  lockStaff,
} from '../../repositories/staff/accounts.js';
import type { NewStaff, StaffServices } from './accounts.js';

const LINK_HOURS = 72;

/** A link that creates the first owner, or undefined when the shop has one. */
export async function firstAdminLink({ db, config }: StaffServices): Promise<string | undefined> {
  if (await hasOwner(db)) return undefined;
  const token = newToken();
  await addSetupLink(db, hashToken(token), LINK_HOURS);
  return `${config.baseUrl}/admin/setup?token=${token}`;
}

export async function isSetupOpen(db: Db, token: string): Promise<boolean> {
  return !(await hasOwner(db)) && hasSetupLink(db, hashToken(token));
}

/** Undefined when the link no longer works. */
export async function createFirstAdmin(
  { db, config }: StaffServices,
  token: string,
  person: Omit<NewStaff, 'role'>,
): Promise<Staff | undefined> {
  const passwordHash = await hashPassword(person.password, config.passwordCost);
  return db.transaction(async (tx) => {
    await lockStaff(tx);
    if (!(await isSetupOpen(tx, token))) return undefined;
    await deleteSetupLinks(tx);
    return insertStaff(tx, { ...person, role: 'owner' }, passwordHash);
  });
}
