import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { errorCode } from '../platform/error-code.js';
import { OwnerError } from '../platform/owner-error.js';

export interface Address {
  host: string;
  port: number;
}

export interface HttpServer {
  port: number;
  /** Accepts no more connections, and waits for the requests under way. */
  drain(): Promise<void>;
}

/** Longer than the minute for which proxies keep a connection, so that it is never closed under one. */
const KEEP_ALIVE_MS = 65_000;

function explain(error: unknown, { host, port }: Address): OwnerError {
  switch (errorCode(error)) {
    case 'EADDRINUSE':
      return new OwnerError(`Port ${port} is already in use. Stop what is using it, or set PORT to another.`);
    case 'EACCES':
      return new OwnerError(`This user may not listen on port ${port}. Set PORT to 1024 or higher.`);
    default:
      return new OwnerError(`HOST ${host} is not an address of this machine (${errorCode(error)}).`);
  }
}

export async function listen(address: Address, handle?: RequestListener): Promise<HttpServer> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, handle);
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  try {
    await once(server.listen(address.port, address.host), 'listening');
  } catch (error) {
    throw explain(error, address);
  }

  function closeIdle(): void {
    server.closeIdleConnections();
    // Browsers open connections ahead of need, and Node does not count those as idle.
    for (const socket of sockets) if (socket.bytesRead === 0 || !handle) socket.destroy();
  }

  return {
    port: (server.address() as AddressInfo).port,
    async drain(): Promise<void> {
      const timer = setInterval(closeIdle, 50);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(timer);
    },
  };
}
