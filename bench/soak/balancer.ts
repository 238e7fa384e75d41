import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

/** Gives each request to the next process in turn, and answers 502 when that one is dead. */
export async function startBalancer(ports: number[], onStatus: (status: number) => void) {
  let turn = 0;
  const server = createServer(async (incoming, outgoing) => {
    const { method, url: path, headers } = incoming;
    const port = ports[turn++ % ports.length];
    try {
      const sent = request({ host: '127.0.0.1', port, method, path, headers }).on('error', () => {});
      const [answer] = await once(incoming.pipe(sent), 'response');
      const body = await buffer(answer);
      outgoing.writeHead(answer.statusCode, answer.headers).end(body);
    } catch {
      outgoing.writeHead(502).end();
    }
    onStatus(outgoing.statusCode);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
