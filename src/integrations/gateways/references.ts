import { randomBytes } from 'node:crypto';

/** Authorize.net's invoice number is the narrowest field that has to carry a reference. */
const REFERENCE_LENGTH = 20;

/** Random, so that shops sharing a provider account, or a shop restored from a backup, never collide. */
export function newAttemptReference(): string {
  return randomBytes(REFERENCE_LENGTH / 2).toString('hex');
}
