import { errorCode } from './error-code.js';
import { outageOf } from './outage.js';
import { Interrupted, OwnerError } from './owner-error.js';

const SQL_STATE = /^[0-9A-Z]{5}$/;

/** A sentence for trouble that the owner can put right. Undefined for a fault in the program, which needs its stack. */
export function troubleIn(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error instanceof OwnerError) return error.message;
  const isFromSystem = 'syscall' in error;
  const detail = error.message || errorCode(error);
  switch (outageOf(error)) {
    case 'disk-full':
      return isFromSystem ? 'The disk is full.' : "The database's disk is full.";
    case 'unavailable':
      return `The database stopped answering (${detail}).`;
    default:
      if (isFromSystem) return `${detail}.`;
      return SQL_STATE.test(errorCode(error)) ? `The database reported: ${detail}.` : undefined;
  }
}

/** Adds what was and was not done to the owner's trouble. A fault comes back as it is. */
export function withOutcome(error: unknown, outcome: string): unknown {
  const trouble = troubleIn(error);
  if (!trouble) return error;
  return new (error instanceof Interrupted ? Interrupted : OwnerError)(`${trouble} ${outcome}`, {
    cause: error,
  });
}
