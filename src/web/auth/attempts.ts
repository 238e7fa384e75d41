import type { Request, Response } from 'express';
import ipaddr from 'ipaddr.js';
import { type Message, message } from '../../platform/translation.js';
import type { Throttle } from '../../services/system/throttle.js';

const TOO_MANY = 429;

/** Where a request came from. One IPv6 connection owns a whole /64, so that counts as one place. */
export function networkOf({ ip = '' }: Request): string {
  if (!ipaddr.isValid(ip)) return ip;
  const address = ipaddr.process(ip);
  return address.kind() === 'ipv6' ? address.toByteArray().slice(0, 8).join('.') : address.toString();
}

/** Counts one attempt on each throttle in turn. At the first that is spent, sets the status and gives the reason. */
export async function tooManyAttempts(
  res: Response,
  ...counts: [Throttle, string][]
): Promise<Message | undefined> {
  for (const [throttle, subject] of counts) {
    const seconds = await throttle.attempt(subject);
    if (seconds === 0) continue;
    res.status(TOO_MANY).set('Retry-After', String(seconds));
    return message('Too many attempts. Try again in {minutes} min.', { minutes: Math.ceil(seconds / 60) });
  }
  return undefined;
}
