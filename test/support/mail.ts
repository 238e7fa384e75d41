import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
// @ts-expect-error It ships no types.
import { simpleParser } from 'mailparser';
// @ts-expect-error It ships no types.
import { SMTPServer } from 'smtp-server';
import sql from 'sql-template-tag';
import { afterAll, beforeAll } from 'vitest';
import type { StoredMail } from '../../src/domain/mail.js';
import { allTasks } from '../../src/jobs/index.js';
import { runDueJobs } from '../../src/jobs/runner.js';
import type { TestShop } from './shop.js';

export interface ReceivedMail {
  /** The envelope's recipients. */
  to: string[];
  subject: string;
  html: string;
  plain: string;
  /** By lower-case name, unfolded. */
  headers: Record<string, string>;
}

type Done = (error?: Error) => void;

/** A real SMTP server on loopback. Set `answer` to a reply code, such as 451 or 550, to turn recipients away. */
export async function startMailServer(port = 0) {
  const received: ReceivedMail[] = [];
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo(_address: unknown, _session: unknown, done: Done) {
      const responseCode = mailServer.answer;
      done(responseCode ? Object.assign(new Error('Not taken'), { responseCode }) : undefined);
    },
    async onData(stream: unknown, { envelope }: { envelope: { rcptTo: { address: string }[] } }, done: Done) {
      // A client that is killed in mid-message has delivered nothing.
      const parsed = await simpleParser(stream).catch((error: Error) => void done(error));
      if (!parsed) return;
      const { subject, html, text, headerLines } = parsed;
      const headers = headerLines.map(({ key, line }: { key: string; line: string }) => [
        key,
        line
          .slice(key.length + 1)
          .replace(/\s+/g, ' ')
          .trim(),
      ]);
      const to = envelope.rcptTo.map(({ address }) => address);
      received.push({ to, subject, html, plain: text, headers: Object.fromEntries(headers) });
      done();
    },
  });
  // A client that is killed in mid-conversation resets its connection.
  server.on('error', () => {});
  server.listen(port, '127.0.0.1');
  await once(server.server, 'listening');
  const mailServer = {
    url: `smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}`,
    answer: undefined as number | undefined,
    received,
    receivedBy: (address: string) => received.filter(({ to }) => to.includes(address)),
    stop: () => new Promise<void>((resolve) => server.close(resolve)),
  };
  return mailServer;
}

export type MailServer = Awaited<ReturnType<typeof startMailServer>>;

/** `const smtp = useMailServer(); const shop = useShop(() => ({ SMTP_URL: smtp().url }));` */
export function useMailServer() {
  let server: MailServer;
  beforeAll(async () => {
    server = await startMailServer();
  });
  afterAll(() => server.stop());
  return () => server;
}

/** What the shop has written, to one address or to all, oldest first. It runs no job but those that follow events. */
export async function queuedMail({ db, services }: Pick<TestShop, 'db' | 'services'>, to?: string) {
  await runDueJobs(
    db,
    allTasks(services).filter(({ name }) => name === 'follow-events'),
  );
  return db.rows<StoredMail>(sql`
    SELECT * FROM outbox WHERE recipient = coalesce(${to ?? null}::citext, recipient) ORDER BY id`);
}

/** The path of the first link in a message that starts with `prefix`. */
export function linkIn(mail: { plain: string } | undefined, prefix: string) {
  const links = (mail?.plain.match(/https?:\/\/[^\s>]+/g) ?? []).map((link) =>
    link.replace(/^.*?\/\/[^/]+/, ''),
  );
  const link = links.find((path) => path.startsWith(prefix));
  if (!link) throw new Error(`No link to ${prefix} in: ${mail?.plain}`);
  return link;
}
