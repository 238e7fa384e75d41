import { beforeEach, describe, expect, it } from 'vitest';
import { runDueJobs } from '../../../src/jobs/runner.js';
import { queueJob } from '../../../src/repositories/system/jobs.js';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { deleteJobs } from '../../support/job-queue.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
let admin: Admin;

async function runMended() {
  const done: unknown[] = [];
  await runDueJobs(shop.db, [{ name: 'polish', run: async (payload) => void done.push(payload) }]);
  return done;
}

beforeEach(async () => {
  admin = await signedInAdmin(shop);
  await deleteJobs(shop.db);
  for (const item of ['boots', 'buttons']) await queueJob(shop.db, 'polish', { item }, { maxAttempts: 1 });
  await runDueJobs(shop.db, [{ name: 'polish', run: () => Promise.reject(new Error('No <b>wax</b> left')) }]);
});

describe('jobs that have used up their attempts', () => {
  it('are listed with their error, as text', async () => {
    const page = await admin.get('/admin/jobs');
    expect(page.$('[data-job]')).toHaveLength(2);
    expect(page.text).toContain('2 failed');
    expect(page.text).toContain('No <b>wax</b> left');
  });

  it('run again after Retry, once however often it is pressed', async () => {
    const page = await admin.get('/admin/jobs');
    expect((await admin.submit(page, '[data-job] button')).text).toContain('Queued the job “polish” again');
    expect((await admin.submit(page, '[data-job] button')).text).toContain('Queued the job “polish” again');
    const fromAnotherTab = await admin.submit(page, '[data-job] button', { _key: undefined });
    expect(fromAnotherTab.text).toContain('no longer there');
    expect(await runMended()).toEqual([{ item: 'buttons' }]);
  });

  it('can all be retried at once', async () => {
    const page = await admin.submit(await admin.get('/admin/jobs'), '[action="/admin/jobs/retry"]');
    expect(page.text).toContain('No job has failed');
    expect(await runMended()).toHaveLength(2);
  });

  it('can be discarded', async () => {
    const link = (await admin.get('/admin/jobs')).$('[data-job] a').attr('href') ?? '';
    const page = await admin.submit(await admin.get(link), 'main form');
    expect(page.$('[data-job]')).toHaveLength(1);
    expect(await runMended()).toEqual([]);
  });
});
