import { createHash, timingSafeEqual } from 'node:crypto';
import type { WebhookDelivery, WebhookReading } from './gateway.js';

export const UNPROVEN: WebhookReading = { status: 'rejected', reason: 'the signature is missing or wrong' };
export const UNREADABLE: WebhookReading = { status: 'rejected', reason: 'the body is not an event' };

/** Empty when the header is missing. */
export function header({ headers }: WebhookDelivery, name: string): string {
  const value = headers[name];
  return typeof value === 'string' ? value : '';
}

/** Takes the same time wherever the two differ, and whatever their lengths. */
export function sameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
