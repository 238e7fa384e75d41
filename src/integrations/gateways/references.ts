import { createHash, randomBytes } from 'node:crypto';
import type { Attempt, Operation } from './gateway.js';

/** Authorize.net's invoice number is the narrowest field that has to carry a reference. */
const REFERENCE_LENGTH = 20;

/** Random, so that shops sharing a provider account, or a shop restored from a backup, never collide. */
export function newAttemptReference(): string {
  return randomBytes(REFERENCE_LENGTH / 2).toString('hex');
}

/** The name that an operation goes by at the provider: the same on every try, and unlike any other's. */
export function operationReference({ reference }: Attempt, { key }: Operation): string {
  return createHash('sha256').update(`${reference}:${key}`).digest('hex').slice(0, REFERENCE_LENGTH);
}
