import { rm } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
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

function admin(command: string, input: string) {
  const env = { DATABASE_URL: String(shop.services.config.databaseUrl), PASSWORD_COST: '4' };
  return runCli(['admin', command, '--email', email], { cwd, env, input });
}

async function opens(password: string) {
  const visitor = shop.visitor();
  return (
    (await visitor.submit(await visitor.get('/admin'), 'main form', { email, password })).path === '/admin'
  );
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
});
