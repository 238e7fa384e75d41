import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

export interface Server {
  url: string;
  /** Resident memory at its highest so far; where the system does not keep that, as it is now. */
  megabytes(): number;
  stop(): Promise<unknown>;
}

/** Runs Node with these arguments until it prints its address. Later output is read and dropped. */
export async function startServer(args: string[], env: Record<string, string>): Promise<Server> {
  const child = spawn(process.execPath, args, {
    env: { PATH: process.env.PATH, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', function findAddress(text) {
      const address = /open at (\S+)/.exec(String(text))?.[1];
      if (!address) return;
      child.stdout.off('data', findAddress).resume();
      resolve(address);
    });
    void ended.then(() => reject(new Error(`${args.join(' ')} did not start`)));
  });
  function megabytes(): number {
    const kilobytes =
      process.platform === 'linux'
        ? /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]
        : execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)]);
    return Math.round(Number(kilobytes) / 1024);
  }
  return { url, megabytes, stop: () => (child.kill() ? ended : Promise.resolve()) };
}
