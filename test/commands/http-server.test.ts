import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it } from 'vitest';
import { listen } from '../../src/commands/http-server.js';

const host = '127.0.0.1';

describe('a server that is draining', () => {
  it('finishes the request under way, refuses new ones, and does not wait for a silent connection', async () => {
    let answer: (() => void) | undefined;
    const server = await listen({ host, port: 0 }, (_, response) => {
      answer = () => response.end('sold');
    });
    const url = `http://${host}:${server.port}`;
    const silent = connect(server.port, host);
    const reply = fetch(url);
    await expect.poll(() => answer).toBeDefined();

    const drained = server.drain();
    await once(silent.resume(), 'close');
    await expect(fetch(url)).rejects.toThrow();
    answer?.();
    expect(await (await reply).text()).toBe('sold');
    await drained;
  });
});
