import { createHash } from 'node:crypto';
import bcrypt from 'bcrypt';

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 200;

/** bcrypt ignores what follows the 72nd byte, so a longer password is condensed first. */
function condense(password: string): string {
  const text = password.normalize('NFC');
  return Buffer.byteLength(text) < 72 ? text : createHash('sha256').update(text).digest('base64');
}

export function hashPassword(password: string, cost: number): Promise<string> {
  return bcrypt.hash(condense(password), cost);
}

/** Takes as long without a hash as with one, so the reply's timing does not show who has an account. */
export async function checkPassword(
  password: string,
  hash: string | undefined,
  cost: number,
): Promise<boolean> {
  if (hash) return bcrypt.compare(condense(password), hash);
  await hashPassword(password, cost);
  return false;
}
