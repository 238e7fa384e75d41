import { randomBytes } from 'node:crypto';
import type { TestProject } from 'vitest/node';
import { migrate } from '../../src/db/migrate.js';
import { databaseUrl, dropDatabase, onServer, type TestServer } from './server.js';
import { startThrowAwayPostgres } from './throw-away-postgres.js';

async function throwAwayServer(template: string) {
  const { url, close } = await startThrowAwayPostgres();
  return { server: { url, template }, close };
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
