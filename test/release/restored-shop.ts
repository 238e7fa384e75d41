import { rm } from 'node:fs/promises';
import { runCli, startCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { makeScratchFolder } from '../support/scratch-folder.js';
import { connect } from './connection.js';
import { fixturePath } from './fixture.js';

type Variables = Record<string, string>;

/** A folder and an empty database, with today's command pointed at them. */
export async function emptyShop() {
  const database = await createTestDatabase({ migrated: false });
  const cwd = await makeScratchFolder();
  const db = await connect(database.url);
  const env = { DATABASE_URL: database.url, PASSWORD_COST: '4', LOG_LEVEL: 'warn' };
  const servers: Awaited<ReturnType<typeof startCli>>[] = [];
  return {
    cwd,
    db,
    run: (args: string[], { input, variables }: { input?: string; variables?: Variables } = {}) =>
      runCli(args, { cwd, env: { ...env, ...variables }, input }),
    async start(variables: Variables = {}, flags: string[] = []) {
      const server = await startCli(flags, { cwd, env: { ...env, ...variables } });
      servers.push(server);
      return server;
    },
    async remove() {
      await Promise.all(servers.map((server) => server.stop('SIGKILL')));
      await db.close();
      await database.drop();
      await rm(cwd, { recursive: true, force: true });
    },
  };
}

export type Shop = Awaited<ReturnType<typeof emptyShop>>;

/** The released backup, restored by today's command. */
export async function restoredShop() {
  const shop = await emptyShop();
  const { code, stderr } = await shop.run(['restore', fixturePath('backup.tar.gz')]);
  if (code === 0) return shop;
  await shop.remove();
  throw new Error(`The released backup was not restored: ${stderr}`);
}
