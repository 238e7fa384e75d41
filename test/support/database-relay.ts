import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import pg from 'pg';

/** A way to the test database that can be cut or frozen, without disturbing other tests on the same server. */
export async function startDatabaseRelay(databaseUrl: string) {
  const { host, port, user = '', password, database } = new pg.Client(databaseUrl);
  const target = host.startsWith('/') ? { path: `${host}/.s.PGSQL.${port}` } : { host, port };
  const sockets = new Set<Socket>();
  let state: 'open' | 'cut' | 'frozen' = 'open';

  function forward(from: Socket, to: Socket) {
    sockets.add(from);
    from.on('data', (bytes) => state === 'open' && to.write(bytes));
    from.on('error', () => {});
    from.on('close', () => {
      sockets.delete(from);
      to.destroy();
    });
  }

  const server = createServer({ noDelay: true }, (client) => {
    if (state === 'cut') return void client.destroy();
    const upstream = connect(target);
    forward(client, upstream);
    forward(upstream, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const login = [user, password ?? ''].map(encodeURIComponent).join(':');

  function become(next: typeof state) {
    state = next;
    if (next === 'cut') for (const socket of sockets) socket.destroy();
  }
  return {
    url: `postgres://${login}@127.0.0.1:${(server.address() as AddressInfo).port}/${database}`,
    become,
    stop() {
      become('cut');
      server.close();
    },
  };
}
