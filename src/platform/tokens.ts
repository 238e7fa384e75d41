import { createHash, randomBytes } from 'node:crypto';

/** For a link that proves something. Store only `hashToken` of it. */
export function newToken(): string {
  return randomBytes(24).toString('base64url');
}

export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
