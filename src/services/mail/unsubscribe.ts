import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Mail } from '../../domain/mail/mail.js';
import type { Services } from '../services.js';

export const MAILING_LISTS = ['alerts', 'marketing'] as const;
export type MailingList = (typeof MAILING_LISTS)[number];

export interface UnsubscribeLink {
  url: string;
  /** Give a mail program its own unsubscribe button (RFC 8058). Pass them to `queueMail`. */
  headers: Record<string, string>;
}

/** Signed rather than stored, since the link must work for as long as anybody keeps the message. */
function tokenFor(secret: string, list: MailingList, email: string): string {
  const signature = createHmac('sha256', secret).update(`unsubscribe ${list} ${email}`).digest('base64url');
  return `${Buffer.from(email).toString('base64url')}.${signature}`;
}

export function unsubscribeLink(
  { config, secret }: Pick<Services, 'config' | 'secret'>,
  list: MailingList,
  email: string,
): UnsubscribeLink {
  const url = `${config.baseUrl}/unsubscribe/${list}/${tokenFor(secret, list, email)}`;
  return {
    url,
    headers: { 'List-Unsubscribe': `<${url}>`, 'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click' },
  };
}

/** Tells by the message's unsubscribe link. */
export function isMarketing({ headers }: Pick<Mail, 'headers'>): boolean {
  return headers['List-Unsubscribe']?.includes('/unsubscribe/marketing/') ?? false;
}

/** The address that `token` was made for, if this shop made it. */
export function subscriberOf(secret: string, list: MailingList, token: string): string | undefined {
  const email = Buffer.from(token.split('.')[0] ?? '', 'base64url').toString();
  const [given, expected] = [Buffer.from(token), Buffer.from(tokenFor(secret, list, email))];
  return given.length === expected.length && timingSafeEqual(given, expected) ? email : undefined;
}
