import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { SILENT_DATABASE } from '../platform/outage.js';

export interface Watchdog {
  /** Makes the socket of one pooled connection. */
  openSocket(): Socket;
  stop(): Promise<void>;
}

const PAUSE_MS = 500;
const TICK_MS = 100;
/** Patience is counted in ticks, so a process that was itself held up does not blame the database. */
const PATIENCE_TICKS = 30;

function silence(): Error {
  return Object.assign(new Error('The database is not answering'), { code: SILENT_DATABASE });
}

/**
 * A stopped database refuses connections, but a frozen or cut-off one leaves them hanging. The watchdog asks
 * it for a sign of life on a connection of its own. While none comes, every pooled connection fails at once.
 */
export function startWatchdog(url: string): Watchdog {
  const sockets = new Set<Socket>();
  const stopping = new AbortController();
  let isSilent = false;
  let probe: pg.Client | undefined;
  let probeSocket: Socket | undefined;

  function dropProbe(): void {
    probeSocket?.destroy();
    probe = undefined;
  }

  async function ask(): Promise<void> {
    if (!probe) {
      const socket = new Socket();
      probeSocket = socket;
      probe = new pg.Client({
        connectionString: url,
        application_name: 'haberdash watchdog',
        stream: () => socket,
      });
      await probe.on('error', () => {}).connect();
    }
    await probe?.query('');
  }

  async function check(): Promise<void> {
    let ticks = 0;
    const timer = setInterval(() => {
      if (++ticks === PATIENCE_TICKS) dropProbe();
    }, TICK_MS);
    await ask().catch(dropProbe);
    clearInterval(timer);
    isSilent = ticks >= PATIENCE_TICKS;
    if (isSilent) for (const socket of sockets) socket.destroy(silence());
  }

  async function watch(): Promise<void> {
    const { signal } = stopping;
    while (await sleep(PAUSE_MS, true, { signal }).catch(() => false)) await check();
  }

  const watching = watch();
  return {
    openSocket(): Socket {
      const socket = new Socket();
      sockets.add(socket.once('close', () => sockets.delete(socket)));
      // The driver listens for errors only once this has returned.
      if (isSilent) process.nextTick(() => socket.destroy(silence()));
      return socket;
    },
    async stop(): Promise<void> {
      stopping.abort();
      await watching;
      await probe?.end();
    },
  };
}
