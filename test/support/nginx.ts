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
  const site = (await readFile(packagePath('docs/nginx.conf'), 'utf8'))
    .replace(':3001;', `:${first};`)
    .replace(':3002;', `:${second};`)
    .replace('listen 80;', `listen 127.0.0.1:${await freePort()};`)
    .replace('listen 443 ', `listen 127.0.0.1:${port} `)
    .replaceAll('/etc/ssl/shop.example', folder);
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path ${use};`,
  );
  await writeFile(
    path.join(folder, 'nginx.conf'),
    `daemon off; pid nginx.pid; events {} http { access_log off; ${scratch.join(' ')}\n${site} }`,
  );
  const nginx = spawn(String(NGINX), ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], {
    stdio: 'inherit',
  });
  const ended = once(nginx, 'close');
  await vi.waitUntil(() => existsSync(path.join(folder, 'nginx.pid')), 60_000);

  const url = `https://127.0.0.1:${port}`;
  return {
    url,
    ca,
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
