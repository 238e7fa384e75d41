import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { makeScratchFolder } from '../../support/scratch-folder.js';
import { connect } from '../connection.js';

type Variables = Record<string, string>;

/** The release's own command, in a scratch folder with an embedded database. */
export async function useRelease(checkout: string) {
  const cwd = await makeScratchFolder();
  const program = path.resolve(checkout, 'dist/cli.js');
  const env = { PATH: process.env.PATH, PORT: '0', PASSWORD_COST: '4', LOG_LEVEL: 'silent' };

  async function run(args: string[], variables: Variables = {}) {
    const options = { cwd, env: { ...env, ...variables } };
    return (await promisify(execFile)(process.execPath, [program, ...args], options)).stdout;
  }

  async function start(args: string[], variables: Variables = {}) {
    const child = spawn(process.execPath, [program, 'start', ...args], {
      cwd,
      env: { ...env, ...variables },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const ended = once(child, 'close');
    const failed = ended.then(() => Promise.reject(new Error('The release did not start')));
    const greeting = String(await Promise.race([once(child.stdout, 'data'), failed]));
    const record = await readFile(path.join(cwd, 'data/postgres/postmaster.pid'), 'utf8');
    const [, , , port, socket] = record.split('\n');
    const databaseUrl = `postgres://haberdash@localhost:${port}/postgres?host=${socket}`;
    const db = await connect(databaseUrl);
    return {
      url: String(/open at (\S+)/.exec(greeting)?.[1]),
      setupPath: /\/admin\/setup\S+/.exec(greeting)?.[0] ?? '',
      databaseUrl,
      db,
      async stop() {
        await db.close();
        child.kill();
        await ended;
      },
    };
  }

  return { cwd, run, start, remove: () => rm(cwd, { recursive: true, force: true }) };
}

export type Release = Awaited<ReturnType<typeof useRelease>>;
export type RunningRelease = Awaited<ReturnType<Release['start']>>;
