import { HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import type { Blame, StoredMail } from './mail.js';
import type { Cause } from './replies.js';

/** The waiting messages that have failed through the server since it last took one. */
export interface ServerTrouble {
  messages: number;
  attempts: number;
  lastTriedAt: Date | null;
}

/** One or two messages may fail for reasons of their own, and should not hold up the rest. */
const MESSAGES_IN_AN_OUTAGE = 3;
const MAX_SERVER_PAUSE = 30 * SECOND;

/** With the pauses below, each comes to between four and five days, as RFC 5321 suggests. */
const MAX_DEFERRALS = { recipient: 500, message: 28 };

function serverPause(attempts: number): number {
  return Math.min(2 ** attempts * SECOND, MAX_SERVER_PAUSE);
}

/** During an outage, the moment at which one message may be tried. Otherwise undefined. */
export function nextProbeAt({ messages, attempts, lastTriedAt }: ServerTrouble): Date | undefined {
  if (messages < MESSAGES_IN_AN_OUTAGE || !lastTriedAt) return undefined;
  return new Date(lastTriedAt.getTime() + serverPause(attempts - messages + 1));
}

type Tries = Pick<StoredMail, 'attempts' | 'deferrals' | 'blame' | 'triedAt'>;

function blameFor(cause: Cause, mail: Tries, lastSentAt: Date | null): Blame {
  if (cause === 'bad-address') return 'recipient';
  if (cause !== 'unclear') return cause;
  // A server that takes other mail between its refusals objects to this message, and not to the shop.
  const othersWent = mail.attempts >= 2 && mail.triedAt && lastSentAt && lastSentAt > mail.triedAt;
  return othersWent || mail.blame === 'message' ? 'message' : 'server';
}

/** What follows a failed try. Without a pause, the message is given up. */
export function retryAfter(
  cause: Cause,
  mail: Tries,
  lastSentAt: Date | null,
): { blame: Blame; pause?: number } {
  const blame = blameFor(cause, mail, lastSentAt);
  if (blame === 'server') return { blame, pause: serverPause(mail.attempts + 1) };
  if (cause === 'bad-address' || mail.deferrals >= MAX_DEFERRALS[blame]) return { blame };
  const pause =
    blame === 'recipient'
      ? Math.min(15 * SECOND + mail.deferrals * 5 * SECOND, 15 * MINUTE)
      : Math.min(2 ** mail.deferrals * 30 * SECOND, 6 * HOUR);
  return { blame, pause };
}
