import { Interrupted } from '../platform/owner-error.js';

/** One Ctrl-C arrives twice under npm: from the terminal, and passed on by npm. */
const ECHO_MS = 1_000;
/** How long stopped work has to reach a safe point and clear up. */
const GRACE_MS = 5_000;

/**
 * A shop that outlived a killed `npm start` would hold the port against the next one. The script uses `exec`
 * (and falls back where there is none) so that npm is our parent and its signals reach us.
 */
function stopWithNpm(stop: () => void): void {
  const { npm_package_name: name, npm_lifecycle_event: script } = process.env;
  if (name !== 'haberdash' || script !== 'start') return;
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && stop(), 250).unref();
}

/** Aborts at the first request to stop. A second, from somebody who will not wait, ends the process. */
export function listenForStop(): AbortSignal {
  const stop = new AbortController();
  let firstAt: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > ECHO_MS) process.exit(130);
      stop.abort(new Interrupted('Interrupted.'));
    });
  }
  stopWithNpm(() => stop.abort(new Interrupted('Interrupted.')));
  return stop.signal;
}

/** Work should watch `stop` itself. This gives up on work that cannot, as when it waits for a lock. */
export function unlessStopped<Result>(stop: AbortSignal, work: () => Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    stop.throwIfAborted();
    stop.addEventListener('abort', () => setTimeout(reject, GRACE_MS, stop.reason).unref());
    work().then(resolve, reject);
  });
}
