import { createHash } from 'node:crypto';
import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import type { Database } from '../../db/database.js';
import type { Failure } from '../../platform/result.js';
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
        if (refusal instanceof RateLimiterRes) return Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
        throw refusal;
      }
    },
    async forget(subject: string): Promise<void> {
      await limiter.delete(keyOf(subject));
    },
  };
}
