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
  await onServer(server, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
}
