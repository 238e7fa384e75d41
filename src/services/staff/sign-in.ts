import type { Database } from '../../db/database.js';
import type { Staff } from '../../domain/staff.js';
import { checkPassword } from '../../platform/passwords.js';
import type { Failure, Success } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { findCredentials } from '../../repositories/staff/accounts.js';
import type { Throttled } from '../system/throttle.js';
import { createThrottle, limitGuesses, type Throttle } from '../system/throttle.js';
import type { StaffServices } from './accounts.js';

export type SignInFailure = Failure<'wrong-password' | 'wrong-code'> | Throttled;

const WRONG_PASSWORD = failure('wrong-password', 'The e-mail address or the password is wrong.');

export const QUARTER_HOUR = 900;

export function accountThrottle(db: Database): Throttle {
  return createThrottle(db, { name: 'staff-account', attempts: 10, perSeconds: QUARTER_HOUR });
}

/** Wrong passwords are limited for each account and for each network address. */
export async function checkStaffPassword(
  { db, config }: StaffServices,
  { email, password, ip }: { email: string; password: string; ip: string },
): Promise<Success<Staff> | SignInFailure> {
  const byAddress = createThrottle(db, { name: 'staff-address', attempts: 100, perSeconds: QUARTER_HOUR });
  const byAccount = accountThrottle(db);
  const checked = await limitGuesses(
    [
      [byAddress, ip],
      [byAccount, email],
    ],
    async () => {
      const account = await findCredentials(db, email);
      const matches = await checkPassword(password, account?.passwordHash, config.passwordCost);
      if (!account || !matches) return WRONG_PASSWORD;
      const { passwordHash: _, ...staff } = account;
      return success(staff);
    },
  );
  if (checked.ok) await byAccount.forget(email);
  return checked;
}
