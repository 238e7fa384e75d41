import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
// @ts-expect-error It ships no types.
import { simpleParser } from 'mailparser';
// @ts-expect-error It ships no types.
import { SMTPServer } from 'smtp-server';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import type { StoredMail } from '../../src/domain/mail/mail.js';
import { allTasks } from '../../src/jobs/index.js';
import { runDueJobs } from '../../src/jobs/runner.js';
import { queueDelivery } from '../../src/services/mail/queue.js';
import { deleteJobs } from './job-queue.js';
import { type TestShop, useShop } from './shop.js';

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

type Stage = 'connection' | 'sender' | 'recipient' | 'data';

/** Gives a reply such as `550 5.1.1 No such user` to turn the client away, and may take its time. */
export type Gatekeeper = (
  stage: Stage,
  about: { to?: string | undefined; subject?: string },
) => Promise<string | undefined> | string | undefined;

/**
 * A real SMTP server on loopback. `options` are smtp-server's. Set `answer` to a reply code, such as 451 or 550,
 * to turn recipients away, or `gatekeeper` for anything finer.
 */
export async function startMailServer(port = 0, options: object = {}) {
  const received: ReceivedMail[] = [];
  async function objection(...question: Parameters<Gatekeeper>) {
    const reply = await mailServer.gatekeeper?.(...question);
    return reply
      ? Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) })
      : undefined;
  }
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    ...options,
    async onConnect(_session: unknown, done: Done) {
      mailServer.connections++;
      done(await objection('connection', {}));
    },
    async onMailFrom(_address: unknown, _session: unknown, done: Done) {
      done(await objection('sender', {}));
    },
    async onRcptTo({ address }: { address: string }, _session: unknown, done: Done) {
      const responseCode = mailServer.answer;
      done(
        responseCode
          ? Object.assign(new Error('Not taken'), { responseCode })
          : await objection('recipient', { to: address }),
      );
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
      const error = await objection('data', { to: to[0], subject });
      if (error) return done(error);
      received.push({ to, subject, html, plain: text, headers: Object.fromEntries(headers) });
      done();
    },
  });
  // A client that is killed in mid-conversation resets its connection.
  server.on('error', () => {});
  const sockets = new Set<Socket>();
  server.server.on('connection', (socket: Socket) => sockets.add(socket));
  server.listen(port, '127.0.0.1');
  await once(server.server, 'listening');
  const mailServer = {
    url: `smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}`,
    answer: undefined as number | undefined,
    gatekeeper: undefined as Gatekeeper | undefined,
    /** How many have been opened. */
    connections: 0,
    received,
    receivedBy: (address: string) => received.filter(({ to }) => to.includes(address)),
    hangUp() {
      for (const socket of sockets) socket.destroy();
      sockets.clear();
    },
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

/** Runs the jobs as they would run `ms` from now. */
export async function sendMailAfter(shop: TestShop, ms: number) {
  shop.clock.advance(ms);
  await queueDelivery(shop.db);
  await shop.runJobs();
}

/** A shop with a mail server, whose outbox is empty and whose server takes everything as each test begins. */
export function useMailingShop(variables: Record<string, string> = {}) {
  const smtp = useMailServer();
  const shop = useShop(() => ({ SMTP_URL: smtp().url, ...variables }));
  beforeEach(async () => {
    Object.assign(smtp(), { answer: undefined, gatekeeper: undefined, connections: 0 });
    smtp().received.length = 0;
    // The shop keeps its connections open, and one from an earlier test would skip the server's greeting.
    smtp().hangUp();
    await shop.db.run(sql`DELETE FROM event_backlog`);
    await shop.db.run(sql`DELETE FROM outbox`);
    await deleteJobs(shop.db);
  });
  return { smtp, shop };
}

/** A gatekeeper for a server that is down. */
export function closed() {
  return '421 4.3.2 Service shutting down';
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
