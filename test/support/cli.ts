import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { listen } from '../../src/commands/http-server.js';
import { packagePath } from '../../src/platform/package-path.js';

export interface CliOptions {
  /** Where `.env`, the data and the pictures are looked for. Take it from `makeScratchFolder`. */
  cwd: string;
  env?: Record<string, string>;
  /** Another copy of the built command than this checkout's. */
  program?: string;
}

/** Runs the built command, which `npm test` brings up to date first, with none of this shell's settings. */
export function spawnCli(args: string[], { cwd, env, program = packagePath('dist/cli.js') }: CliOptions) {
  const child = spawn(process.execPath, [program, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  return { child, output, ended };
}

export function runCli(args: string[], { input = '', ...options }: CliOptions & { input?: string }) {
  const { child, ended } = spawnCli(args, options);
  child.stdin.end(input);
  return ended;
}

/** `haberdash start` on a free port, once it is serving. */
export async function startCli(args: string[], { env, ...options }: CliOptions) {
  const { child, output, ended } = spawnCli(['start', ...args], { ...options, env: { PORT: '0', ...env } });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', () => {
      const address = /open at (\S+)/.exec(output.stdout)?.[1];
      if (address) resolve(address);
    });
    void ended.then(({ stderr }) => reject(new Error(`The shop did not start: ${stderr}`)));
  });
  function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    return ended;
  }
  return { url, output, ended, stop };
}

/** For a process whose address must be known before it starts. */
export async function freePort() {
  const trial = await listen({ host: '127.0.0.1', port: 0 });
  await trial.drain();
  return trial.port;
}
