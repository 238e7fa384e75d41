import http from 'node:http';
import { brotliDecompressSync } from 'node:zlib';

export interface Reply {
  status: number;
  location: string | undefined;
  body: string;
  ms: number;
}

/** One kept-alive connection with its own cookies. It follows no redirect. */
export class Client {
  readonly #origin: string;
  readonly #compressed: boolean;
  readonly #agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  readonly cookies = new Map<string, string>();

  constructor(origin: string, { compressed = false } = {}) {
    this.#origin = origin;
    this.#compressed = compressed;
  }

  send(path: string, form?: Record<string, string>): Promise<Reply> {
    const headers = {
      ...(this.cookies.size > 0 && { cookie: [...this.cookies.values()].join('; ') }),
      ...(this.#compressed && { 'accept-encoding': 'gzip, deflate, br, zstd' }),
      ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
    };
    const options = { agent: this.#agent, method: form ? 'POST' : 'GET', headers };
    return new Promise((resolve, reject) => {
      const started = performance.now();
      const request = http.request(this.#origin + path, options, (response) => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk) => chunks.push(chunk));
        response.on('end', () => {
          const ms = performance.now() - started;
          for (const cookie of response.headers['set-cookie'] ?? []) {
            const [pair = ''] = cookie.split(';');
            this.cookies.set(pair.replace(/=.*/, ''), pair);
          }
          const { statusCode = 0, headers } = response;
          const bytes = Buffer.concat(chunks);
          resolve({
            status: statusCode,
            location: headers.location,
            body: (headers['content-encoding'] === 'br' ? brotliDecompressSync(bytes) : bytes).toString(),
            ms,
          });
        });
      });
      request.on('error', reject).end(form && new URLSearchParams(form).toString());
    });
  }

  close(): void {
    this.#agent.destroy();
  }
}
