import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { Socket } from 'node:net';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createSmtp } from '../../src/integrations/smtp.js';
import { makeCertificate } from '../support/certificate.js';
import { startMailServer } from '../support/mail.js';
import { makeScratchFolder } from '../support/scratch-folder.js';

const PASSWORD = 'p@ss:wörd/%';
const SENDER = { name: 'Shop', address: 'shop@example.com', replyTo: undefined };
let keys: { key: string; cert: string };

beforeAll(async () => {
  const cwd = await makeScratchFolder();
  keys = await makeCertificate(cwd);
  await rm(cwd, { recursive: true });
});

async function server(options: object = {}) {
  const started = await startMailServer(0, options);
  onTestFinished(() => started.stop());
  return started;
}

function client(url: string) {
  const smtp = createSmtp(url);
  onTestFinished(() => smtp.close());
  const mail = { recipient: 'a@example.com', subject: 'Hello', html: 'Hello', plain: 'Hello', headers: {} };
  return (stop?: AbortSignal) => smtp.send(SENDER, { ...mail, reference: randomUUID() }, stop);
}

describe.each([
  ['smtps', true],
  ['smtp', false],
])('a server at %s:// that wants TLS and a password', (scheme, secure) => {
  async function guarded({ password = PASSWORD, isTrusted = true } = {}) {
    const signIns: boolean[] = [];
    const { url, received } = await server({
      ...keys,
      secure,
      disabledCommands: [],
      onAuth(
        given: Record<string, string>,
        session: { secure: boolean },
        done: (error: Error | null, result?: object) => void,
      ) {
        signIns.push(session.secure);
        const isRight = given.username === 'shop@example.com' && given.password === PASSWORD;
        done(isRight ? null : new Error('Wrong password'), { user: given.username });
      },
    });
    const account = `shop%40example.com:${encodeURIComponent(password)}`;
    const trust = isTrusted ? `?tls.ca=${encodeURIComponent(keys.cert)}` : '';
    return { signIns, received, send: client(`${scheme}://${account}@${new URL(url).host}${trust}`) };
  }

  it('gets the password over TLS, and then the message', async () => {
    const { send, signIns, received } = await guarded();
    expect(await send()).toEqual({ outcome: 'sent' });
    expect([signIns, received.length]).toEqual([[true], 1]);
  });

  it('puts a wrong password down to the connection', async () => {
    const { send } = await guarded({ password: 'wrong' });
    expect(await send()).toMatchObject({ outcome: 'rejected', stage: 'connection', code: 535 });
  });

  it('never gets the password if its certificate is not trusted', async () => {
    const { send, signIns } = await guarded({ isTrusted: false });
    expect(await send()).toMatchObject({ stage: 'connection', text: expect.stringContaining('certificate') });
    expect(signIns).toEqual([]);
  });
});

describe('a server without TLS', () => {
  it('gets nothing when the address insists on it', async () => {
    const { url, received } = await server();
    expect(await client(`${url}?requireTLS=true`)()).toMatchObject({
      outcome: 'rejected',
      stage: 'connection',
    });
    expect(received).toEqual([]);
  });
});

describe('a server that is slow to answer', () => {
  async function slowAt(slowStage: string, interfere: () => void, answer: Promise<undefined>) {
    const slow = await server();
    slow.gatekeeper = (stage) => {
      if (stage !== slowStage) return undefined;
      interfere();
      return answer;
    };
    return client(slow.url);
  }

  it('is left at a stop, while it does not have the text', async () => {
    const stop = new AbortController();
    const send = await slowAt('recipient', () => stop.abort(), new Promise(() => {}));
    expect(await send(stop.signal)).toEqual({ outcome: 'interrupted' });
  });

  it('is waited for at a stop, once it has the text', async () => {
    const stop = new AbortController();
    const send = await slowAt('data', () => stop.abort(), Promise.resolve(undefined));
    expect(await send(stop.signal)).toEqual({ outcome: 'sent' });
  });

  it('is given the ten minutes of RFC 5321 before its connection times out', async () => {
    const setTimeout = vi.spyOn(Socket.prototype, 'setTimeout');
    onTestFinished(() => setTimeout.mockRestore());
    const { url } = await server({ socketTimeout: 1_234_000 });
    await client(url)();
    const limits = setTimeout.mock.calls.map(([ms]) => ms).filter((ms) => ms > 0 && ms !== 1_234_000);
    expect(limits.at(-1)).toBe(600_000);
  });
});
