import { rm } from 'node:fs/promises';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { insertStaff } from '../../src/repositories/staff/accounts.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { startCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { startDatabaseRelay } from '../support/database-relay.js';
import { onJobChange } from '../support/job-queue.js';
import { useMailServer } from '../support/mail.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

const smtp = useMailServer();
let cwd: string;
let database: TestDatabase;
let relay: Awaited<ReturnType<typeof startDatabaseRelay>>;
let shop: Awaited<ReturnType<typeof startCli>>;

const start = () => startCli([], { cwd, env: { DATABASE_URL: relay.url, SMTP_URL: smtp().url } });

beforeAll(async () => {
  cwd = await makeScratchFolder();
  database = await createTestDatabase();
  await insertStaff(database.db, { email: 'owner@example.com', name: '', role: 'owner' }, 'no password');
  relay = await startDatabaseRelay(database.url);
  shop = await start();
});
afterAll(async () => {
  await shop.stop();
  relay.stop();
  await database.drop();
  await rm(cwd, { recursive: true });
});

const statusOf = async (path: string) => (await fetch(shop.url + path)).status;

describe('a job that fails on its last attempt', () => {
  it('is mailed to the owner, with the reference that is in the log', async () => {
    await queueJob(database.db, 'send-mail', { id: 'not a number' }, { maxAttempts: 1 });
    await expect.poll(() => smtp().received).toHaveLength(1);
    const [mail] = smtp().receivedBy('owner@example.com');
    expect(mail?.plain).toContain('send-mail');
    expect(shop.output.stdout).toContain(`"reference":"${/reference\s(\w+)/.exec(mail?.plain ?? '')?.[1]}"`);
  });
});

describe.each(['cut', 'frozen'] as const)('a database that is %s', (state) => {
  it('gives pages and forms a friendly 503, leaves the process alive but not ready, and is used again as soon as it is back', async () => {
    const logged = shop.output.stdout.length;
    relay.become(state);
    for (const [method, path] of [
      ['GET', '/products'],
      ['GET', '/admin'],
      ['POST', '/cart/add/hat'],
    ]) {
      const response = await fetch(shop.url + path, { method });
      expect([response.status, response.headers.get('retry-after')]).toEqual([503, '5']);
      expect(await response.text()).toContain('We will be right back');
    }
    expect([await statusOf('/healthz'), await statusOf('/readyz')]).toEqual([200, 503]);
    expect(shop.output.stdout.slice(logged).includes('The database is not answering')).toBe(
      state === 'frozen',
    );

    relay.become('open');
    await expect.poll(() => statusOf('/products')).toBe(200);
    expect(await statusOf('/readyz')).toBe(200);
  });
});

describe('a database that goes away just as a job ends', () => {
  it('does not take the process with it', async () => {
    const { db } = database;
    const held = sql`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'`;
    await onJobChange(db, 'BEFORE DELETE', 'PERFORM pg_advisory_xact_lock(7); RETURN OLD');
    await db.transaction(async (tx) => {
      await tx.run(sql`SELECT pg_advisory_xact_lock(7)`);
      await queueJob(db, 'prune-sessions', {});
      await expect.poll(() => db.run(held)).toBeGreaterThan(0);
      relay.become('cut');
    });
    expect(await statusOf('/readyz')).toBe(503);
    relay.become('open');
    await expect.poll(() => statusOf('/readyz')).toBe(200);
  });
});

describe('SIGTERM during a request', () => {
  it('refuses new connections, answers that request, and then exits with 0', async () => {
    const { db } = database;
    onTestFinished(async () => {
      shop = await start();
    });
    const waiting = sql`SELECT FROM pg_locks WHERE relation = 'former_slugs'::regclass AND NOT granted`;
    const { answer, ended } = await db.transaction(async (tx) => {
      await tx.run(sql`LOCK former_slugs`);
      const answer = statusOf('/products/no-such-hat');
      await expect.poll(() => db.run(waiting)).toBeGreaterThan(0);
      const ended = shop.stop('SIGTERM');
      await expect.poll(() => statusOf('/healthz').catch(() => 'refused')).toBe('refused');
      return { answer, ended };
    });
    expect(await answer).toBe(404);
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
  });
});
