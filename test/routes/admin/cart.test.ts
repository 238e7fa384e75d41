import sql from 'sql-template-tag';
import { beforeEach, describe, expect, it } from 'vitest';
import { queueJob } from '../../../src/repositories/system/jobs.js';
import { signedInAdmin } from '../../support/admin.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const agesIn = async (table: 'carts' | 'wish_lists') => {
  const { rows } = await shop.db.pool.query(
    `SELECT extract(day FROM now() - updated_at)::int AS age FROM ${table} ORDER BY 1`,
  );
  return rows.map(({ age }) => age);
};

beforeEach(async () => {
  await shop.db.run(sql`TRUNCATE carts, wish_lists CASCADE`);
  await shop.db.run(sql`
    WITH guests AS (SELECT gen_random_uuid(), now() - make_interval(days => age) FROM unnest('{1,40,100}'::int[]) age),
         lists AS (INSERT INTO wish_lists (guest_id, updated_at) TABLE guests)
    INSERT INTO carts (guest_id, updated_at) TABLE guests`);
});

describe('carts of several ages', () => {
  it('are counted, and the old ones deleted', async () => {
    const admin = await signedInAdmin(shop);
    const page = await admin.get('/admin/carts?days=10');
    expect(page.text).toContain('Older than 10 days: 2 of 3');
    await admin.submit(page, '[action="/admin/carts/delete"]');
    expect(await agesIn('carts')).toEqual([1]);
  });

  it("are pruned by the job after the owner's number of days, as are guests' old lists", async () => {
    const admin = await signedInAdmin(shop);
    await admin.submit(await admin.get('/admin/carts'), '[name=keepDays]', { keepDays: 20 });
    await queueJob(shop.db, 'prune-carts', {});
    await shop.runJobs();
    expect([await agesIn('carts'), await agesIn('wish_lists')]).toEqual([[1], [1, 40]]);
  });
});
