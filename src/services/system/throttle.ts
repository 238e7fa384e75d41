import { createHash } from 'node:crypto';
import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import type { Database } from '../../db/database.js';
import type { Failure, Result } from '../../platform/result.js';
import { failure } from '../../platform/result.js';
import { message } from '../../platform/translation.js';

export interface ThrottleRule {
  name: string;
  attempts: number;
  perSeconds: number;
}

/** Counts attempts in PostgreSQL, so a limit holds over all processes. */
export interface Throttle {
  /** Counts one attempt. Gives 0 when it is allowed, else the seconds to wait. */
  attempt(subject: string): Promise<number>;
  /** The same answer, without counting an attempt. */
  wait(subject: string): Promise<number>;
  forget(subject: string): Promise<void>;
}

export interface Throttled extends Failure<'throttled'> {
  /** How long to wait. */
  seconds: number;
}

export function throttled(seconds: number): Throttled {
  const minutes = Math.ceil(seconds / 60);
  return {
    ...failure('throttled', message('Too many attempts. Try again in {minutes} min.', { minutes })),
    seconds,
  };
}

/** Subjects are e-mail and network addresses of any length, which need not be kept readable. */
function keyOf(subject: string): string {
  return createHash('sha256').update(subject).digest('base64url');
}

function secondsLeft({ msBeforeNext }: RateLimiterRes): number {
  return Math.max(1, Math.ceil(msBeforeNext / 1000));
}

export function createThrottle(db: Database, rule: ThrottleRule): Throttle {
  const limiter = new RateLimiterPostgres({
    storeClient: db.pool,
    storeType: 'pool',
    tableName: 'rate_limits',
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: rule.name,
    points: rule.attempts,
    duration: rule.perSeconds,
  });
  return {
    async attempt(subject: string): Promise<number> {
      try {
        await limiter.consume(keyOf(subject));
        return 0;
      } catch (refusal) {
        if (refusal instanceof RateLimiterRes) return secondsLeft(refusal);
        throw refusal;
      }
    },
    async wait(subject: string): Promise<number> {
      const count = await limiter.get(keyOf(subject));
      return count && count.consumedPoints >= rule.attempts ? secondsLeft(count) : 0;
    },
    async forget(subject: string): Promise<void> {
      await limiter.delete(keyOf(subject));
    },
  };
}

/**
 * Checks something that could be guessed, and counts only the failures against each subject's limit.
 * The limits are read again after a success, so guesses sent all at once get no more answers than ones sent in turn.
 */
export async function limitGuesses<Outcome extends Result<unknown>>(
  limits: [Throttle, subject: string][],
  check: () => Promise<Outcome>,
): Promise<Outcome | Throttled> {
  async function longest(step: 'wait' | 'attempt'): Promise<number> {
    return Math.max(...(await Promise.all(limits.map(([throttle, subject]) => throttle[step](subject)))));
  }
  const before = await longest('wait');
  if (before > 0) return throttled(before);
  const outcome = await check();
  const after = await longest(outcome.ok ? 'wait' : 'attempt');
  return after > 0 ? throttled(after) : outcome;
}
