import { readdir, readFile } from 'node:fs/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../src/platform/package-path.js';
import { createTestDatabase } from '../support/database.js';
import { describePrivateTables } from '../support/job-queue.js';

const VERSION = '0.17.3';
const ADVICE =
  'Check src/db/graphile-private.ts and test/support/job-queue.ts against it, then update this test';

const read = (...parts: string[]) => readFile(packagePath(...parts), 'utf8');
const columns = (list: string) => list.split(/,\s+/);

describe('graphile-worker', () => {
  it('is pinned to the version whose private tables the shop was written for', async () => {
    const wanted = JSON.parse(await read('package.json')).dependencies['graphile-worker'];
    const installed = JSON.parse(await read('node_modules/graphile-worker/package.json')).version;
    expect({ wanted, installed }, ADVICE).toEqual({ wanted: VERSION, installed: VERSION });
  });

  it('has the private tables that the shop was written for', async () => {
    const database = await createTestDatabase();
    onTestFinished(database.drop);
    expect(await describePrivateTables(database.db), ADVICE).toEqual({
      jobs: columns(`id int8, job_queue_id int4, task_id int4, payload json, priority int2, run_at timestamptz,
        attempts int2, max_attempts int2, last_error text, created_at timestamptz, updated_at timestamptz,
        key text, locked_at timestamptz, locked_by text, revision int4, flags jsonb, is_available bool`),
      job_queues: columns(
        'id int4, queue_name text, locked_at timestamptz, locked_by text, is_available bool',
      ),
      known_crontabs: columns('identifier text, known_since timestamptz, last_execution timestamptz'),
      tasks: columns('id int4, identifier text'),
    });
  });

  it('has its private tables named in one file of the program', async () => {
    const files = (await readdir(packagePath('src'), { recursive: true })).filter((name) =>
      name.endsWith('.ts'),
    );
    const naming = [];
    for (const file of files) if ((await read('src', file)).includes('_private_')) naming.push(file);
    expect(naming).toEqual([expect.stringMatching(/^db.graphile-private\.ts$/)]);
  });
});
