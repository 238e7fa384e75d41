import type { Transporter } from 'nodemailer';
import type { Mail } from '../domain/mail/mail.js';
import type { Rejection } from '../domain/mail/replies.js';
import { MINUTE, SECOND } from '../platform/clock.js';

export interface Sender {
  name: string;
  address: string;
  replyTo: string | undefined;
}

export type Delivery =
  { outcome: 'sent' } | { outcome: 'interrupted' } | ({ outcome: 'rejected' } & Rejection);

/** One process's connections to the mail server. */
export interface Smtp {
  /** The most messages that may be on their way at once. */
  readonly connections: number;
  /** `stop` interrupts a message only until the server has all of it, since by then it may be delivered. */
  send(sender: Sender, mail: Mail & { reference: string }, stop?: AbortSignal): Promise<Delivery>;
  /** Whether the server has a whole message, and has yet to say that it takes it. */
  isAwaitingAnswer(): boolean;
  close(): Promise<void>;
}

const DEFAULT_CONNECTIONS = 6;
const MAX_CONNECTIONS = 20;
/** Until the text has gone, giving up cannot send a message twice, so a silent server is left much sooner. */
const HANDOVER_LIMIT = 3 * MINUTE;
const TIMEOUTS = {
  connectionTimeout: 30 * SECOND,
  greetingTimeout: 30 * SECOND,
  // RFC 5321, section 4.5.3.2.6, gives a server ten minutes to accept a message.
  socketTimeout: 10 * MINUTE,
  idleTimeout: 20 * SECOND,
};

const STAGES: Record<string, Rejection['stage']> = {
  'MAIL FROM': 'sender',
  'RCPT TO': 'recipient',
  DATA: 'data',
};

interface SmtpError extends Error {
  command?: string;
  response?: string;
  responseCode?: number;
}

function rejectionOf({ command = '', response, responseCode = 0, message }: SmtpError): Rejection {
  return { stage: STAGES[command] ?? 'connection', code: responseCode, text: response ?? message };
}

function connectionsIn(url: string): number {
  const asked = Math.trunc(Number(new URL(url).searchParams.get('maxConnections')));
  return asked > 0 ? Math.min(asked, MAX_CONNECTIONS) : DEFAULT_CONNECTIONS;
}

async function openPool(url: string, onHandOver: (messageId: string) => void): Promise<Transporter> {
  const { default: nodemailer } = await import('nodemailer');
  const pool = nodemailer.createTransport({
    ...TIMEOUTS,
    url,
    pool: true,
    maxConnections: connectionsIn(url),
    // Enough to replace a connection that the server closed while it was idle. Other retries are the outbox's.
    maxRequeues: 1,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  return pool.use('stream', ({ data, message }, done) => {
    message.processFunc((text) => text.once('end', () => onHandOver(String(data.messageId))));
    done();
  });
}

export function createSmtp(url: string): Smtp {
  const handedOver = new Set<string>();
  let pool: Promise<Transporter> | undefined;

  async function send(
    sender: Sender,
    mail: Mail & { reference: string },
    stop?: AbortSignal,
  ): Promise<Delivery> {
    pool ??= openPool(url, (id) => handedOver.add(id));
    const transport = await pool;
    if (stop?.aborted) return { outcome: 'interrupted' };
    const messageId = `<${mail.reference}@${sender.address.split('@').at(-1)}>`;
    const cancel = new AbortController();
    const giveUp = (): void => void (handedOver.has(messageId) || cancel.abort());
    const timer = setTimeout(giveUp, HANDOVER_LIMIT);
    stop?.addEventListener('abort', giveUp);
    try {
      await transport.sendMail({
        from: { name: sender.name, address: sender.address },
        ...(sender.replyTo && { replyTo: sender.replyTo }),
        to: { name: '', address: mail.recipient },
        messageId,
        subject: mail.subject,
        html: mail.html,
        text: mail.plain,
        headers: { 'Auto-Submitted': 'auto-generated', ...mail.headers },
        signal: cancel.signal,
      });
      return { outcome: 'sent' };
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      if (cancel.signal.aborted && stop?.aborted) return { outcome: 'interrupted' };
      const reason = cancel.signal.aborted ? new Error('The mail server stopped answering') : error;
      return { outcome: 'rejected', ...rejectionOf(reason) };
    } finally {
      clearTimeout(timer);
      stop?.removeEventListener('abort', giveUp);
      handedOver.delete(messageId);
    }
  }

  return {
    connections: connectionsIn(url),
    send,
    isAwaitingAnswer: () => handedOver.size > 0,
    close: async () => (await pool)?.close(),
  };
}
