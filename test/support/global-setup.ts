import { randomBytes } from 'node:crypto';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { TestProject } from 'vitest/node';
import { useEmbeddedPostgres } from '../../src/db/embedded/index.js';
import { migrate } from '../../src/db/migrate.js';
import { makeScratchFolder } from './scratch-folder.js';
import { databaseUrl, dropDatabase, onServer, type TestServer } from './server.js';

async function throwAwayServer(template: string) {
  const dataDir = await makeScratchFolder();
  const postgres = await useEmbeddedPostgres({ dataDir, durable: false });
  async function close() {
    await postgres.release();
    for (const folder of [path.dirname(postgres.clusterDir), dataDir]) {
      await rm(folder, { recursive: true, force: true });
    }
  }
  return { server: { url: postgres.url, template }, close };
}

function givenServer(server: TestServer) {
  async function close() {
    const ours = await onServer(server, 'SELECT datname FROM pg_database WHERE starts_with(datname, $1)', [
      server.template,
    ]);
    for (const { datname } of ours.rows) await dropDatabase(server, datname);
  }
  return { server, close };
}

export default async function setup(project: TestProject) {
  const template = `haberdash_test_${randomBytes(6).toString('hex')}`;
  const url = process.env.TEST_DATABASE_URL;
  const { server, close } = url ? givenServer({ url, template }) : await throwAwayServer(template);
  try {
    await onServer(server, `CREATE DATABASE ${template} TEMPLATE template0`);
    await migrate(databaseUrl(server, template));
  } catch (error) {
    await close();
    throw error;
  }
  project.provide('testServer', server);
  return close;
}
