import { rm } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { setTwoStep } from '../../src/repositories/staff/two-step.js';
import { addStaff, signInStaff } from '../support/admin.js';
import { runCli } from '../support/cli.js';
import { makeScratchFolder } from '../support/scratch-folder.js';
import { useShop } from '../support/shop.js';

const email = 'owner@example.com';
const shop = useShop();
let cwd: string;
beforeAll(async () => {
  cwd = await makeScratchFolder();
});
afterAll(() => rm(cwd, { recursive: true, force: true }));

function admin(command: string, input: string, options = ['--email', email]) {
  const env = { DATABASE_URL: String(shop.services.config.databaseUrl), PASSWORD_COST: '4' };
  return runCli(['admin', command, ...options], { cwd, env, input });
}

async function opens(password: string, address = email) {
  return (await signInStaff(shop, { email: address, password })).page.path === '/admin';
}

describe('the admin commands, beside a running shop', () => {
  it('refuse a short password in one line', async () => {
    expect(await admin('create', 'short\n')).toMatchObject({
      code: 1,
      stderr: 'A password has from 8 to 200 characters.\n',
    });
  });

  it('create an owner and reset their password', async () => {
    expect((await admin('create', 'first password\n')).code).toBe(0);
    expect(await opens('first password')).toBe(true);
    expect((await admin('reset-password', 'second password')).code).toBe(0);
    expect([await opens('first password'), await opens('second password')]).toEqual([false, true]);
  });

  it('turn two-step sign-in off only when asked to', async () => {
    const owner = await addStaff(shop);
    await setTwoStep(shop.db, owner.id, { secret: 'A'.repeat(32), step: 1, recoveryCodeHashes: [] });
    const whose = ['--email', owner.email];

    expect((await admin('reset-password', 'third password', whose)).code).toBe(0);
    expect(await opens('third password', owner.email)).toBe(false);
    expect((await admin('reset-password', 'third password', [...whose, '--turn-off-two-step'])).code).toBe(0);
    expect(await opens('third password', owner.email)).toBe(true);
  });
});
