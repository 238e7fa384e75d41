import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Visitor } from '../support/visitor.js';
import { type Facts, readFixture } from './fixture.js';
import { fillIn, MAIN_FORM, send } from './forms.js';
import { SETTINGS } from './make-shop/settings.js';
import { restoredShop, type Shop } from './restored-shop.js';
import { activityOn, amountsOn, historyOn, inOrderAmong } from './shown.js';

const { owner, shown } = readFixture<Facts>('facts.json');
let shop: Shop;
let staff: Visitor;

// The rows keep their own times here, since the pages show them. So no job may act on their age.
beforeAll(async () => {
  shop = await restoredShop();
  await shop.db.rows(`
    DELETE FROM graphile_worker._private_jobs;
    CREATE FUNCTION graphile_worker.postpone() RETURNS trigger LANGUAGE plpgsql AS
      $$ BEGIN NEW.run_at := now() + interval '1 day'; RETURN NEW; END $$;
    CREATE TRIGGER postpone BEFORE INSERT OR UPDATE ON graphile_worker._private_jobs
    FOR EACH ROW EXECUTE FUNCTION graphile_worker.postpone()`);
  staff = new Visitor((await shop.start()).url);
  const secondStep = await send(staff, '/admin/sign-in', MAIN_FORM, {
    email: owner.email,
    password: owner.password,
  });
  await send(staff, secondStep, MAIN_FORM, { code: owner.recoveryCodes[0] });
});
afterAll(() => shop?.remove());

describe('a shop that release 1 kept in forints', () => {
  it.each(Object.entries(shown.amounts))('shows the same amounts at %s', async (path, amounts) => {
    expect(amounts).not.toEqual([]);
    expect(amountsOn(await staff.get(path))).toEqual(expect.arrayContaining(amounts));
  });
});

describe('what release 1 wrote down', () => {
  it.each(Object.entries(shown.history))('is in the history of order %s', async (id, written) => {
    // Release 1 said "Mailed" of this order's messages, which are still waiting.
    const lines = id === '1052' ? written.map((line) => line.replace(/^Mailed/, 'Mail to')) : written;
    expect(lines).not.toEqual([]);
    expect(inOrderAmong(historyOn(await staff.get(`/admin/orders/${id}`)), lines)).toEqual(lines);
  });

  it('is in the activity log', async () => {
    const rows: string[] = [];
    for (let path: string | undefined = '/admin/activity'; path; ) {
      const page = await staff.get(path);
      rows.push(...activityOn(page));
      path = page.$('main a[rel=next]').attr('href');
    }
    expect(shown.activity).not.toEqual([]);
    expect(inOrderAmong(rows, shown.activity)).toEqual(shown.activity);
  });
});

describe('the settings that the owner chose in release 1', () => {
  it.each(SETTINGS)('are in the form at $path', async ({ path, form, chosen }) => {
    const { fields } = fillIn(await staff.get(path), form);
    const shownValues = Object.keys(chosen).map((name) => String(fields[name]).replaceAll('\r', ''));
    expect(shownValues).toEqual(Object.values(chosen).map(String));
  });
});
