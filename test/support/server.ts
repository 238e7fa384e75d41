import { withConnection } from '../../src/db/connect.js';

export interface TestServer {
  url: string;
  /** The migrated template's name. Every database of this run begins with it. */
  template: string;
}

declare module 'vitest' {
  interface ProvidedContext {
    testServer: TestServer;
  }
}

export function databaseUrl(server: TestServer, name: string) {
  const url = new URL(server.url);
  url.pathname = `/${name}`;
  return url.href;
}

export function onServer(server: TestServer, statement: string, values: unknown[] = []) {
  return withConnection(server.url, (client) => client.query(statement, values));
}

export async function dropDatabase(server: TestServer, name: string) {
  await onServer(server, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`).catch((error) => {
    // An ordinary role may not force out an autovacuum worker, which a plain drop ends by itself.
    if (error.code !== '42501') throw error;
    return onServer(server, `DROP DATABASE IF EXISTS ${name}`);
  });
}
