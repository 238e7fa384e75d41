import { appendFile, cp, rm, symlink, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../src/platform/package-path.js';
import { runCli } from './support/cli.js';
import { createTestDatabase } from './support/database.js';
import { makeScratchFolder } from './support/scratch-folder.js';

/** A copy of the built program that has no dependencies. */
async function copyProgram() {
  const folder = await makeScratchFolder();
  for (const name of ['package.json', 'dist', 'scripts', 'migrations']) {
    await cp(packagePath(name), path.join(folder, name), { recursive: true });
  }
  return folder;
}

describe('the version of Node', () => {
  let cwd: string;
  beforeAll(async () => {
    cwd = await copyProgram();
  });
  afterAll(() => rm(cwd, { recursive: true }));

  function runAs(version: string, program: string) {
    const pretence = `Object.defineProperty(process.versions, 'node', { value: '${version}' })`;
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(pretence)}` };
    return runCli(['--version'], { cwd, env, program });
  }

  describe.each(['dist/cli.js', 'scripts/ready.js'])('is checked by %s before any dependency', (program) => {
    it.each(['18.20.5', '20.18.3', '21.7.3', '22.11.0'])('and %s is refused in one line', async (version) => {
      expect(await runAs(version, program)).toEqual({
        code: 1,
        stdout: '',
        stderr: `Haberdash needs Node 20.19 or a later 20.x, or 22.12 or later, and this is ${version}.\n`,
      });
    });
  });

  it.each(['20.19.0', '22.12.0', '23.0.0', '24.1.0'])('may be %s', async (version) => {
    expect(await runAs(version, 'scripts/check-node.js')).toEqual({ code: 0, stdout: '', stderr: '' });
  });
});

describe('a clone that has been built', () => {
  let cwd: string;
  const run = (...args: string[]) => runCli(args, { cwd, program: 'dist/cli.js' });

  beforeAll(async () => {
    cwd = await copyProgram();
    for (const name of ['src', 'tsconfig.json']) {
      await cp(packagePath(name), path.join(cwd, name), { recursive: true });
    }
    await symlink(packagePath('node_modules'), path.join(cwd, 'node_modules'));
  });
  afterAll(() => rm(cwd, { recursive: true }));

  it('runs though every source is newer than the build, as in an image', async () => {
    await utimes(path.join(cwd, 'dist/.built'), 0, 0);
    expect(await run('--version')).toMatchObject({ code: 0, stderr: '' });
  });

  it.each(['app.ts', 'new.ts'])('refuses in one line once %s differs, however old its date', async (name) => {
    const file = path.join(cwd, 'src', name);
    onTestFinished(() => (name === 'new.ts' ? rm(file) : cp(packagePath('src', name), file)));
    await appendFile(file, '// pulled');
    await utimes(file, 0, 0);
    expect(await run('backup', 'shop.tar.gz')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^This build is out of date.*npm run build.*\n$/),
    });
  });
});

describe('two migrations with one number', () => {
  it('end a start with one line that names both', async () => {
    const cwd = await copyProgram();
    const database = await createTestDatabase();
    onTestFinished(() => rm(cwd, { recursive: true }));
    onTestFinished(database.drop);
    await symlink(packagePath('node_modules'), path.join(cwd, 'node_modules'));
    await writeFile(path.join(cwd, 'migrations/005_twin.sql'), 'SELECT');

    const env = { DATABASE_URL: database.url, PORT: '0' };
    expect(await runCli(['start'], { cwd, env, program: 'dist/cli.js' })).toMatchObject({
      code: 1,
      stderr:
        'The migrations 005_pages and 005_twin have the same number. Renumber the one that has not been released.\n',
    });
  });
});
