import { describe, expect, it } from 'vitest';
import { type Cause, causeOf, type Rejection } from '../../src/domain/mail/replies.js';
import { retryAfter } from '../../src/domain/mail/retries.js';
import { DAY } from '../../src/platform/clock.js';

const REPLIES: Record<Cause, [Rejection['stage'], string][]> = {
  'bad-address': [
    [
      'recipient',
      '550 5.1.1 <a@example.com>: Recipient address rejected: User unknown in relay recipient table',
    ],
    ['recipient', '550 5.1.1 <sender@limit.example>: No such user, see https://example.com/spam-policy'],
    ['recipient', '550-5.2.1 The email account that you tried to reach is disabled'],
    ['recipient', '552 5.2.2 The email account that you tried to reach is over quota'],
    ['recipient', '550 5.4.1 Recipient address rejected: Access denied. AS(201806281)'],
    ['recipient', '550 #5.1.0 Address rejected.'],
    ['recipient', '550 5.1.6 recipient no longer on server'],
    ['recipient', '556 5.1.10 Recipient address has null MX'],
    ['recipient', '550 Requested action not taken: mailbox unavailable'],
    ['recipient', '550 Unrouteable address'],
    ['recipient', '501 5.1.3 Bad recipient address syntax'],
    ['data', '550 5.1.1 User unknown'],
  ],
  recipient: [
    ['recipient', '450 4.2.0 <a@example.com>: Recipient address rejected: Greylisted'],
    ['recipient', '450 4.7.1 <shop@example.com>: Sender address rejected: Greylisted for 5 minutes'],
    ['recipient', '451 4.7.1 Please try again later'],
    [
      'recipient',
      '450 4.2.1 The user you are trying to contact is receiving mail at a rate that is too high',
    ],
    ['recipient', '452 4.2.2 The email account that you tried to reach is over quota'],
    ['recipient', '450 4.1.2 <a@example.invalid>: Recipient address rejected: Domain not found'],
  ],
  message: [
    ['sender', '552 5.3.4 Message size exceeds fixed limit'],
    ['data', '552 Message too large'],
    ['data', '554 5.7.1 Message rejected under suspicion of SPAM'],
    ['data', '550 5.6.0 Body line too long'],
  ],
  server: [
    ['connection', 'connect ECONNREFUSED 127.0.0.1:25'],
    ['connection', '535 5.7.8 Username and Password not accepted'],
    ['sender', '553 5.7.1 Sender address rejected'],
    ['recipient', '530 5.7.0 Must issue a STARTTLS command first'],
    ['recipient', '421 4.7.0 Try again later, closing connection'],
    ['recipient', '550 5.4.5 Daily user sending limit exceeded'],
    ['recipient', '550 5.4.6 <a@example.com>: Recipient address rejected: Sender Hourly Quota Exceeded'],
    ['recipient', '554 5.7.1 <a@example.com>: Recipient address rejected: You have exceeded your quota'],
    [
      'recipient',
      '550-Requested action not taken: mailbox unavailable\n550 Failure sending mail. Try again later',
    ],
    ['recipient', '451 4.3.0 Temporary lookup failure'],
    ['data', '550 5.4.5 Daily sending quota exceeded'],
    ['data', '432 4.3.2 Concurrent connections limit exceeded'],
    ['data', '451 4.3.0 Mail server temporarily rejected message'],
  ],
  unclear: [
    ['recipient', '553 5.7.1 <shop@example.com>: Sender address rejected: not owned by user'],
    ['recipient', '550 5.1.0 <shop@example.com>: Sender address rejected: User unknown'],
    ['recipient', '550 Sender verify failed'],
    ['recipient', '554 5.7.1 <a@example.com>: Relay access denied'],
    ['recipient', '554 5.7.1 <a@example.com>: Recipient address rejected: Access denied'],
    ['recipient', '550 relay not permitted'],
    ['recipient', '550 5.7.1 Service unavailable; client [192.0.2.1] blocked using a list'],
    ['data', '554 Message rejected: Email address is not verified'],
    ['data', '550 The from address does not match a verified Sender Identity'],
    ['data', '554 5.2.2 mailbox full'],
  ],
};

describe.each(Object.entries(REPLIES))('a reply that means “%s”', (cause, replies) => {
  it.each(replies)('at the %s stage: %s', (stage, text) => {
    expect(causeOf({ stage, text, code: Number.parseInt(text, 10) || 0 })).toBe(cause);
  });
});

describe('a message that fails again and again', () => {
  const tried = (times: number) => ({ attempts: times, deferrals: times, blame: null, triedAt: null });

  it.each(['recipient', 'message'] as const)(
    'through its %s is given up after four to five days',
    (cause) => {
      const pauses = Array.from(
        { length: 1000 },
        (_, times) => retryAfter(cause, tried(times), null).pause ?? 0,
      );
      expect(Math.floor(pauses.reduce((sum, pause) => sum + pause) / DAY)).toBe(4);
    },
  );

  it('through the server is never given up, nor left for more than half a minute', () => {
    expect(retryAfter('server', tried(100_000), null)).toEqual({ blame: 'server', pause: 30_000 });
  });
});
