import { createHmac } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../platform/clock.js';
import { decrypt, encrypt } from '../../platform/encryption.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { message } from '../../platform/translation.js';
import { claimPost, findAnswer, forgetPost, keepPost } from '../../repositories/system/answered-posts.js';
import type { Services } from '../services.js';

export interface Answer {
  status: number;
  headers: Record<string, string | string[]>;
  body?: string;
}

/** The right to handle a post. It lapses by itself unless it is renewed, as when the process dies. */
export interface Claim {
  renew(): Promise<void>;
  keep(answer: Answer, forMs: number): Promise<void>;
  /** The post changed nothing, so a repeat may run. */
  release(): Promise<void>;
}

export const RENEW_CLAIM_EVERY = 2 * SECOND;
const CLAIM_LASTS = 10 * SECOND;
const WAIT_AT_MOST = 45 * SECOND;
const LONGEST_PAUSE_MS = 500;

const STILL_WORKING = failure(
  'still-working',
  message('The shop is still working on this form. Wait a moment, and then reload this page.'),
);

/**
 * Gives the first of several equal posts its turn, and the rest its answer, in whichever process they arrive.
 * `post` is all that makes it the same post. It must hold a random key, because it also encrypts the answer.
 */
export async function claimOrRepeat(
  { db, secret }: Pick<Services, 'db' | 'secret'>,
  post: string,
): Promise<Result<{ claim: Claim } | { answer: Answer }, 'still-working'>> {
  const digest = createHmac('sha512', secret).update(post).digest();
  const [id, key] = [digest.subarray(0, 32), digest.subarray(32)];
  const deadline = performance.now() + WAIT_AT_MOST;

  for (
    let pause = 10;
    !(await claimPost(db, id, CLAIM_LASTS));
    pause = Math.min(2 * pause, LONGEST_PAUSE_MS)
  ) {
    const answer = await findAnswer(db, id);
    if (answer) return success({ answer: JSON.parse(decrypt(key, answer)) });
    if (performance.now() > deadline) return STILL_WORKING;
    await sleep(pause);
  }

  const claim: Claim = {
    renew: () => keepPost(db, id, null, CLAIM_LASTS),
    keep: (answer, forMs) => keepPost(db, id, encrypt(key, JSON.stringify(answer)), forMs),
    release: () => forgetPost(db, id),
  };
  return success({ claim });
}
