import { randomUUID } from 'node:crypto';
import { loadConfig } from '../../src/config.js';
import type { Database } from '../../src/db/database.js';
import { createStaff } from '../../src/services/staff/accounts.js';
import { WORDS } from './catalog.js';
import { Client } from './client.js';
import { page, type Scenario } from './scenarios.js';

/** Admin screens, asked for by a new owner's account. */
export async function adminScenarios(db: Database, origin: string): Promise<Scenario[]> {
  const account = { email: `${randomUUID()}@example.com`, password: randomUUID() };
  await createStaff({ db, config: loadConfig({}) }, { ...account, name: '', role: 'owner' });
  const owner = new Client(origin);
  const token = /name="_csrf" value="(.*?)"/.exec((await owner.send('/admin/sign-in')).body)?.[1] ?? '';
  await owner.send('/admin/sign-in', { ...account, _csrf: token });
  owner.close();

  const screen = (name: string, path: (turn: number) => string, wanted: string): Scenario => ({
    name,
    run(client, turn) {
      for (const [cookie, value] of owner.cookies) client.cookies.set(cookie, value);
      return page(client, path(turn), wanted);
    },
  });
  return [
    screen('Admin: product table', (turn) => `/admin/products?page=${1 + (turn % 50)}`, 'name="ids"'),
    screen('Admin: product search', (turn) => `/admin/products?q=${WORDS[turn % 1000]}`, 'name="ids"'),
    screen('Admin: dashboard', () => '/admin', 'Low stock'),
    screen('Admin: orders', () => '/admin/orders', '<h1>Orders'),
  ];
}
