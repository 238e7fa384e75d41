import { describe, expect, it, onTestFinished } from 'vitest';
import { allTasks } from '../../../src/jobs/index.js';
import { runDueJobs, startJobRunner } from '../../../src/jobs/runner.js';
import { HOUR, MINUTE, SECOND } from '../../../src/platform/clock.js';
import { findServerTrouble } from '../../../src/repositories/mail/queue.js';
import { queueJob } from '../../../src/repositories/system/jobs.js';
import { createServices } from '../../../src/services/create-services.js';
import { queueMail } from '../../../src/services/mail/queue.js';
import { signedInAdmin } from '../../support/admin.js';
import { deleteJobs } from '../../support/job-queue.js';
import { closed, queuedMail, sendMailAfter, useMailingShop } from '../../support/mail.js';

const { smtp, shop } = useMailingShop();
const BULK = { headers: { 'List-Unsubscribe': '<https://shop.example/unsubscribe/alerts/x>' } };

/** `name` ends the subject, and is the recipient unless `more` says otherwise. */
function write(name: string, more = {}) {
  const request = { to: `${name}@example.com`, template: 'test', values: { shop: { name } }, ...more };
  return queueMail(shop.services, shop.db, request);
}

async function writeMany(count: number, more = {}) {
  for (let number = 0; number < count; number++) await write(`reader${number}`, more);
}

const arrived = () => smtp().received.map(({ subject }) => subject.split(' ').at(-1));
const dashboard = async () => (await (await signedInAdmin(shop)).get('/admin')).text;

function gate() {
  let open = () => {};
  const opened = new Promise<undefined>((resolve) => {
    open = () => resolve(undefined);
  });
  return { open, opened };
}

describe('a backlog of bulk mail', () => {
  it('goes over a few connections, behind important mail that was written later', async () => {
    await writeMany(30, BULK);
    await write('important');
    await shop.runJobs();
    expect(arrived()).toHaveLength(31);
    expect(arrived().indexOf('important')).toBeLessThan(10);
    expect(smtp().connections).toBeLessThanOrEqual(6);
  });

  it('leaves a connection free while the server is slow over it, and goes once', async () => {
    const { open, opened } = gate();
    let held = 0;
    smtp().gatekeeper = (stage, { to }) =>
      stage === 'data' && to?.startsWith('reader') && ++held ? opened : undefined;
    await writeMany(8, BULK);
    const running = shop.runJobs();
    await expect.poll(() => held).toBe(5);
    await write('important');
    await expect.poll(arrived).toEqual(['important']);
    open();
    await running;
    expect(arrived()).toHaveLength(9);
  });

  it('is left for later when the process stops, but for what the server already has', async () => {
    const { open, opened } = gate();
    let held = 0;
    smtp().gatekeeper = (stage) => (stage === 'data' && ++held ? opened : undefined);
    await writeMany(8, BULK);
    const tasks = allTasks(shop.services).filter(({ name }) => name === 'deliver-mail');
    const runner = startJobRunner({
      db: shop.db,
      tasks,
      onFailure: expect.unreachable,
      onError: expect.unreachable,
    });
    await expect.poll(() => held).toBe(5);
    const stopped = runner.stop();
    open();
    await stopped;
    expect((await queuedMail(shop)).filter(({ status }) => status === 'sent')).toHaveLength(5);
    await sendMailAfter(shop, 0);
    expect(arrived()).toHaveLength(8);
  });
});

describe('two processes', () => {
  it('send each message once, and each thread in order', async () => {
    const other = await createServices(shop.services);
    const numbers = ['0', '1', '2', '3', '4', '5'];
    for (const number of numbers)
      for (const to of ['a@example.com', 'b@example.com']) await write(number, { to, thread: to });
    await Promise.all([shop.runJobs(), runDueJobs(shop.db, allTasks(other))]);
    await other.close();
    for (const to of ['a@example.com', 'b@example.com'])
      expect(
        smtp()
          .receivedBy(to)
          .map(({ subject }) => subject.at(-1)),
      ).toEqual(numbers);
  });
});

describe('a server that is down', () => {
  it('is asked again while a message from before still hangs', async () => {
    const { open, opened } = gate();
    smtp().gatekeeper = (stage, { to }) => {
      if (stage !== 'recipient') return undefined;
      return to === 'hanging@example.com' ? opened : closed();
    };
    await write('hanging');
    await writeMany(5);
    const running = shop.runJobs();
    onTestFinished(() => {
      open();
      return running;
    });
    await expect.poll(async () => (await findServerTrouble(shop.db)).messages).toBeGreaterThanOrEqual(3);
    smtp().gatekeeper = undefined;
    shop.clock.advance(MINUTE);
    await expect.poll(arrived).toHaveLength(5);
  });

  it('is asked twice a minute, and gets everything within half a minute of its return', async () => {
    smtp().gatekeeper = closed;
    await writeMany(20, BULK);
    await write('important');
    for (let round = 0; round < 6; round++) await sendMailAfter(shop, MINUTE);
    const before = smtp().connections;
    for (let round = 0; round < 12; round++) await sendMailAfter(shop, 5 * SECOND);
    expect(smtp().connections - before).toBeLessThanOrEqual(4);

    smtp().gatekeeper = undefined;
    await sendMailAfter(shop, 30 * SECOND);
    expect(arrived()).toHaveLength(21);
    expect(arrived().indexOf('important')).toBeLessThan(10);
  });
});

describe('a server that refuses the shop', () => {
  it.each([
    ['sender', '553 5.7.1 Sender address rejected'],
    ['recipient', '553 5.7.1 Sender address rejected: not owned by user'],
    ['data', '554 Message rejected: Email address is not verified'],
    ['recipient', '550 5.4.5 Daily user sending limit exceeded'],
    ['data', '550 5.4.5 Daily user sending limit exceeded'],
  ])('at the %s stage with “%s” loses nothing, and the dashboard says why', async (at, reply) => {
    smtp().gatekeeper = (stage) => (stage === at ? reply : undefined);
    await writeMany(4);
    for (let round = 0; round < 4; round++) await sendMailAfter(shop, HOUR);
    expect(await dashboard()).toContain(reply);
    smtp().gatekeeper = undefined;
    await sendMailAfter(shop, 30 * SECOND);
    expect(arrived()).toHaveLength(4);
    expect(await dashboard()).not.toContain(reply);
  });
});

describe('a recipient who is greylisted', () => {
  it('holds up their own thread and nobody else', async () => {
    smtp().gatekeeper = (stage, { to }) =>
      stage === 'recipient' && to?.startsWith('reader') ? '450 4.2.0 Greylisted' : undefined;
    await writeMany(5);
    await write('first', { to: 'reader@example.com', thread: 'grey' });
    await shop.runJobs();
    await write('other');
    await shop.runJobs();
    smtp().gatekeeper = undefined;
    await write('second', { to: 'reader@example.com', thread: 'grey' });
    await shop.runJobs();
    expect(arrived()).toEqual(['other']);
    await sendMailAfter(shop, MINUTE);
    expect(arrived().filter((name) => !name?.startsWith('reader'))).toEqual(['other', 'first', 'second']);
  });
});

describe('a message that the server will never take', () => {
  function refuse(reply: string) {
    smtp().gatekeeper = (stage, { subject }) =>
      stage === 'data' && subject?.endsWith('bad') ? reply : undefined;
  }

  it('is tried less and less often, and the dashboard says why', async () => {
    refuse('554 5.7.1 Rejected as spam');
    await write('bad');
    for (let round = 0; round < 20; round++) await sendMailAfter(shop, MINUTE);
    expect(await queuedMail(shop)).toMatchObject([{ status: 'waiting', attempts: 6 }]);
    expect(await dashboard()).toMatch(/objects to 1 message.*Rejected as spam/s);
  });

  it('lets the rest of its thread pass, and is then given up', async () => {
    refuse('552 5.3.4 Message too large');
    await write('bad', { thread: 'order' });
    await shop.runJobs();
    await write('next', { thread: 'order' });
    await sendMailAfter(shop, SECOND);
    expect(await queuedMail(shop)).toMatchObject([{ status: 'refused' }, { status: 'sent' }]);
  });

  it('is known by other mail going out, when the server does not say why', async () => {
    refuse('554 Transaction failed');
    await write('bad');
    for (let round = 0; round < 4; round++) {
      await sendMailAfter(shop, MINUTE);
      await write('good');
      await sendMailAfter(shop, SECOND);
    }
    expect(arrived()).toHaveLength(4);
    expect(await queuedMail(shop, 'bad@example.com')).toMatchObject([
      { status: 'waiting', blame: 'message' },
    ]);
  });
});

describe('a message without a job of today’s kind', () => {
  it.each(['send-mail', 'sweep-outbox'])('is sent after %s', async (task) => {
    const id = await write('earlier');
    await deleteJobs(shop.db);
    await queueJob(shop.db, task, { id });
    await shop.runJobs();
    expect(arrived()).toEqual(['earlier']);
  });
});
