import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { describe, vi } from 'vitest';
import { packagePath } from '../../src/platform/package-path.js';
import { makeCertificate } from './certificate.js';
import { freePort } from './cli.js';
import { makeScratchFolder } from './scratch-folder.js';
import { Visitor } from './visitor.js';

const NGINX = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin']
  .map((folder) => path.join(folder, 'nginx'))
  .find(existsSync);

export function describeWithNginx(name: string, define: () => void) {
  if (NGINX) return describe(name, define);
  if (process.env.REQUIRE_NGINX) throw new Error('REQUIRE_NGINX is set, and nginx is not installed');
  console.warn(`Skipped, because nginx is not installed: ${name}`);
  return describe.skip(name, define);
}

/** nginx on loopback with the documented configuration, and a certificate made for the occasion. */
export async function startNginx(port: number, [first, second = first]: number[]) {
  const folder = await makeScratchFolder();
  const { cert: ca } = await makeCertificate(folder);
  const plainPort = await freePort();
  const site = (await readFile(packagePath('docs/nginx.conf'), 'utf8'))
    // A process that a test has stopped is tried again as soon as it is back.
    .replace(':3001;', `:${first} max_fails=0;`)
    .replace(':3002;', `:${second} max_fails=0;`)
    .replace('listen 80;', `listen 127.0.0.1:${plainPort};`)
    .replace('listen 443 ', `listen 127.0.0.1:${port} `)
    .replaceAll('/etc/ssl/shop.example', folder);
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  await writeFile(
    path.join(folder, 'nginx.conf'),
    `daemon off; pid nginx.pid; error_log error.log warn; events {} http { access_log access.log; ${scratch.join(' ')}\n${site} }`,
  );
  const nginx = spawn(String(NGINX), ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], {
    stdio: 'inherit',
  });
  const ended = once(nginx, 'close');
  await vi.waitUntil(() => existsSync(path.join(folder, 'nginx.pid')), 60_000);

  const url = `https://127.0.0.1:${port}`;
  return {
    url,
    plainUrl: `http://127.0.0.1:${plainPort}`,
    ca,
    /** Both of the logs that a distribution's main configuration turns on. */
    async logs() {
      const read = (name: string) => readFile(path.join(folder, name), 'utf8');
      return (await read('access.log')) + (await read('error.log'));
    },
    visitor() {
      const visitor = new Visitor(url);
      visitor.agent.ca(ca);
      return visitor;
    },
    async stop() {
      nginx.kill();
      await ended;
      await rm(folder, { recursive: true });
    },
  };
}
