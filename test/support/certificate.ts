import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import path from 'node:path';

/** Writes `privkey.pem` and a self-signed `fullchain.pem` for 127.0.0.1 into `folder`. */
export async function makeCertificate(folder: string) {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=shop';
  const files = '-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem';
  execFileSync('openssl', `${request} ${files}`.split(' '), { cwd: folder, stdio: 'ignore' });
  const read = (name: string) => readFile(path.join(folder, name), 'utf8');
  return { key: await read('privkey.pem'), cert: await read('fullchain.pem') };
}
