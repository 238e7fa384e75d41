import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Visitor } from '../support/visitor.js';
import { type Facts, fixturePath, readFixture } from './fixture.js';
import { MAIN_FORM, send } from './forms.js';
import { emptyShop, restoredShop, type Shop } from './restored-shop.js';

const { owner } = readFixture<Facts>('facts.json');
const PASSWORD = 'a new sample password';

describe('the command lines of release 1, beside a running shop', () => {
  let shop: Shop;
  let url: string;

  beforeAll(async () => {
    shop = await restoredShop();
    ({ url } = await shop.start());
  });
  afterAll(() => shop?.remove());

  const signIn = (email: string) =>
    send(new Visitor(url), '/admin/sign-in', MAIN_FORM, { email, password: PASSWORD });

  it('create an admin', async () => {
    await shop.run(['admin', 'create', '--email', 'new@example.com', '--name', 'Nia Sample'], {
      input: PASSWORD,
    });
    expect((await signIn('new@example.com')).path).toBe('/admin');
    expect(await shop.db.value("SELECT name FROM staff WHERE email = 'new@example.com'")).toBe('Nia Sample');
  });

  it('reset a password and turn off the second step', async () => {
    await shop.run(['admin', 'reset-password', '--email', owner.email, '--turn-off-two-step'], {
      input: PASSWORD,
    });
    expect((await signIn(owner.email)).path).toBe('/admin');
  });

  it('preview an import, then read the file as the flags say and exit with 2 for a row set aside', async () => {
    await writeFile(
      path.join(shop.cwd, 'own.csv'),
      'Thing;Cost;Mass\nCrêpe;1.200;1,500\nOdd one;lots;1\n',
      'latin1',
    );
    const command = [
      ...['import', 'own.csv', '--encoding', 'windows-1252', '--decimal', 'comma', '--weight-unit', 'kg'],
      ...['--column', 'Thing=name', '--column', 'Cost=price', '--column', 'Mass=weight'],
    ];
    const imported = () =>
      shop.db.rows(
        "SELECT price, weight FROM variants JOIN products p ON p.id = product_id WHERE name = 'Crêpe'",
      );

    expect((await shop.run([...command, '--dry-run'])).code).toBe(2);
    expect(await imported()).toEqual([]);
    expect((await shop.run([...command, '--set-aside', 'left.csv'])).code).toBe(2);
    expect(await imported()).toEqual([{ price: '1200', weight: '1500' }]);
    expect(await readFile(path.join(shop.cwd, 'left.csv'), 'utf8')).toContain('Odd one');
  });

  it('back the shop up, and restore it elsewhere', async () => {
    const file = path.join(shop.cwd, 'again.tar.gz');
    const other = await emptyShop();
    onTestFinished(other.remove);
    expect((await shop.run(['backup', file])).code).toBe(0);
    expect((await other.run(['restore', file])).code).toBe(0);
    const orders = 'SELECT id, token, total FROM orders ORDER BY id';
    expect(await other.db.rows(orders)).toEqual(await shop.db.rows(orders));
  });
});

describe('the command lines of release 1, in a new folder', () => {
  it('start the demo, which only a forced restore replaces', async () => {
    const shop = await emptyShop();
    onTestFinished(shop.remove);
    const server = await shop.start({}, ['--demo']);
    expect((await new Visitor(server.url).get('/products')).$('[data-product]').length).toBeGreaterThan(0);
    expect((await server.stop()).code).toBe(0);

    const restore = ['restore', fixturePath('backup.tar.gz')];
    expect((await shop.run(restore)).code).toBe(1);
    expect((await shop.run([...restore, '--force'])).code).toBe(0);
    expect(await shop.db.value('SELECT role FROM staff WHERE email = $1', [owner.email])).toBe('owner');
  });
});
