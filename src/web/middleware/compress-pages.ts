import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import type { Express, Request, Response } from 'express';

const MIN_LENGTH = 1024;
const QUICKEST_BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };

function compress(req: Request, text: string): { encoding: string; bytes: Buffer } | undefined {
  if (req.acceptsEncodings('br')) return { encoding: 'br', bytes: brotliCompressSync(text, QUICKEST_BROTLI) };
  if (req.acceptsEncodings('gzip')) return { encoding: 'gzip', bytes: gzipSync(text, { level: 1 }) };
  return undefined;
}

/** Compresses whatever text is sent whole, in one call. Setting up a stream for it takes several times as long. */
export function compressPages({ response }: Express): void {
  const { send } = response;
  response.send = function (this: Response, body: unknown): Response {
    if (typeof body !== 'string' || body.length < MIN_LENGTH) return send.call(this, body);
    this.vary('Accept-Encoding');
    const compressed = this.req.headers['accept-encoding'] ? compress(this.req, body) : undefined;
    if (!compressed) return send.call(this, body);
    if (!this.hasHeader('Content-Type')) this.type('html');
    this.setHeader('Content-Encoding', compressed.encoding);
    return send.call(this, compressed.bytes);
  };
}
