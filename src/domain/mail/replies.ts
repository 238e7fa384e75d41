/** Why the mail server did not take a message. */
export interface Rejection {
  /** What was being answered. `connection` covers all that comes before a message, and a lost connection. */
  stage: 'connection' | 'sender' | 'recipient' | 'data';
  /** Such as 550. It is 0 when the server said nothing. */
  code: number;
  text: string;
}

/**
 * `bad-address` is the only final one. `unclear` is a refusal that names no lasting fault of the recipient,
 * and could concern every message or only this one.
 */
export type Cause = 'bad-address' | 'recipient' | 'message' | 'server' | 'unclear';

/** The server is closing, or wants a password or TLS. */
const SESSION_CODES = [421, 530, 534, 535, 538];
const ADDRESS_CODES = [501, 550, 551, 552, 553, 556];

const GREYLISTED = /gr[ae]y.?list/;
const SENDER = /sender|\bfrom.? (address|header|domain)|mail from|return.path|send ?as/;
const NO_MAILBOX =
  /(user|recipient|mailbox) (is )?(unknown|not found|disabled)|(unknown|invalid|no such) (user|recipient|mailbox)/;
const FULL_MAILBOX = /mailbox.{0,20}(full|quota)|user.{0,5} over quota/;
const TOO_LARGE = /too (large|big)|size.{0,30}(exceed|limit)|exceed.{0,30}size/;
const LIMIT = /limit|quota|too many|\brate\b|throttl|exceeded|credits/;
const CONTENT = /\bspam\b|virus|malware|content/;
const BUSY = /busy|local (error|problem)|system|server|service/;
const POLICY =
  /relay|auth|\btls\b|starttls|verif|client|\bip\b|block|blacklist|spam|spf|dkim|dmarc|polic|suspend|permi|denied/;

/** The subject and detail of an enhanced status code (RFC 3463), so `1.1` for `550 5.1.1`. */
function statusIn(text: string): string {
  return /\b[45]\d\d[ -]#?[45]\.(\d\.\d{1,3})\b/.exec(text)?.[1] ?? '';
}

/** A reply often quotes an address or a link, whose words say nothing about the fault. */
function wordsIn(text: string): string {
  return text.toLowerCase().replace(/\S*(@|:\/\/)\S*/g, ' ');
}

function causeAtRecipient(code: number, status: string, words: string): Cause {
  if (code < 500) {
    const isServers =
      status.startsWith('3.') || /relay|auth|tls/.test(words) || (!status && BUSY.test(words));
    return isServers ? 'server' : 'recipient';
  }
  // Exchange Online words an unknown address as "5.4.1 Recipient address rejected: Access denied".
  if (status === '4.1' && words.includes('recipient')) return 'bad-address';
  const isPolicy = /^[357]\./.test(status) || POLICY.test(words);
  return ADDRESS_CODES.includes(code) && !isPolicy ? 'bad-address' : 'unclear';
}

/** Servers often check the sender only once they know the recipient, so the stage alone does not tell. */
export function causeOf({ stage, code, text }: Rejection): Cause {
  const [status, words] = [statusIn(text), wordsIn(text)];
  const isTemporary = code < 500;
  if (stage === 'connection' || SESSION_CODES.includes(code)) return 'server';
  if (['3.4', '2.3'].includes(status) || (TOO_LARGE.test(words) && !FULL_MAILBOX.test(words)))
    return 'message';
  if (stage === 'sender') return 'server';
  if (isTemporary && GREYLISTED.test(words)) return 'recipient';

  const isSenders = ['1.7', '1.8'].includes(status) || SENDER.test(words);
  // After the text, a full mailbox can be the sender's own, where the server files a copy.
  const isMailbox = stage === 'recipient' && (['2.1', '2.2'].includes(status) || FULL_MAILBOX.test(words));
  if (!isSenders && (isMailbox || /^1\.([12346]|10)$/.test(status) || NO_MAILBOX.test(words)))
    return isTemporary ? 'recipient' : 'bad-address';

  if (status === '4.5' || LIMIT.test(words) || (!isTemporary && /try.{0,10} later/.test(words)))
    return 'server';
  if (isSenders) return isTemporary ? 'server' : 'unclear';
  if (stage === 'recipient') return causeAtRecipient(code, status, words);
  if (isTemporary) return 'server';
  return status.startsWith('6.') || CONTENT.test(words) ? 'message' : 'unclear';
}
