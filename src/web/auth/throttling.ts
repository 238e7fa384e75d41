import type { Request, Response } from 'express';
import ipaddr from 'ipaddr.js';
import type { Failure } from '../../platform/result.js';
import type { Message } from '../../platform/translation.js';
import type { Throttle, Throttled } from '../../services/system/throttle.js';
import { throttled } from '../../services/system/throttle.js';
import type { Form } from '../forms/form.js';
import { REJECTED, withError } from '../forms/form.js';

const TOO_MANY = 429;

/** Where a request came from. One IPv6 connection owns a whole /64, so that counts as one place. */
export function networkOf({ ip = '' }: Request): string {
  if (!ipaddr.isValid(ip)) return ip;
  const address = ipaddr.process(ip);
  return address.kind() === 'ipv6' ? address.toByteArray().slice(0, 8).join('.') : address.toString();
}

/** Sets the status, and gives the reason for the form. */
function answerThrottled(res: Response, { seconds, message }: Throttled): Message {
  res.status(TOO_MANY).set('Retry-After', String(seconds));
  return message;
}

/** Counts one attempt on each throttle in turn. At the first that is spent, sets the status and gives the reason. */
export async function tooManyAttempts(
  res: Response,
  ...counts: [Throttle, string][]
): Promise<Message | undefined> {
  for (const [throttle, subject] of counts) {
    const seconds = await throttle.attempt(subject);
    if (seconds === 0) continue;
    return answerThrottled(res, throttled(seconds));
  }
  return undefined;
}

/** Sets the status for a refused password or code, and puts the reason beside `field`. */
export function withGuessFailure(
  res: Response,
  form: Form,
  field: string,
  refusal: Failure | Throttled,
): Form {
  if ('seconds' in refusal) return withError(form, field, answerThrottled(res, refusal));
  res.status(REJECTED);
  return withError(form, field, refusal.message);
}
