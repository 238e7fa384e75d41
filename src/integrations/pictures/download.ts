import { lookup } from 'node:dns';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { errorCode } from '../../platform/error-code.js';
import { isPublicAddress } from '../../platform/public-address.js';
import { failure, type Result, success } from '../../platform/result.js';
import { MAX_PICTURE_BYTES } from './process.js';

export interface DownloadRules {
  allowsAddress(address: string): boolean;
  maxBytes: number;
  /** For the whole download, redirects included. */
  timeoutMs: number;
  maxRedirects: number;
}

export function downloadRules(environment: Record<string, string | undefined>): DownloadRules {
  const allowsPrivate = environment.IMPORT_FROM_PRIVATE_ADDRESSES === 'true';
  return {
    allowsAddress: (address) => allowsPrivate || isPublicAddress(address),
    maxBytes: MAX_PICTURE_BYTES,
    timeoutMs: 30_000,
    maxRedirects: 5,
  };
}

type DownloadFailureCode =
  | 'not-a-web-address'
  | 'private-address'
  | 'unreachable'
  | 'bad-status'
  | 'too-large'
  | 'too-many-redirects'
  | 'timed-out';

/** A socket's look-up can only fail with an error, so that is how a reason travels up to `download`. */
class Stopped extends Error {
  constructor(
    readonly code: DownloadFailureCode,
    reason: string,
  ) {
    super(reason);
  }
}

function notPublic(): Stopped {
  return new Stopped(
    'private-address',
    'The address is on a private network. Set IMPORT_FROM_PRIVATE_ADDRESSES=true to allow that.',
  );
}

/** The check is on the addresses that the socket will use, so a name cannot change its answer after it. */
function checkedLookup({ allowsAddress }: DownloadRules): LookupFunction {
  return (hostname, options, done) => {
    lookup(hostname, { ...options, all: true }, (error, addresses) => {
      const first = addresses?.[0];
      if (error || !first) done(error ?? new Stopped('unreachable', 'The host was not found.'), '');
      else if (!addresses.every(({ address }) => allowsAddress(address))) done(notPublic(), '');
      else done(null, options.all ? addresses : first.address, first.family);
    });
  };
}

function request(url: URL, rules: DownloadRules, signal: AbortSignal): Promise<IncomingMessage> {
  if (!/^https?:$/.test(url.protocol))
    throw new Stopped('not-a-web-address', 'It leads to something other than a web address.');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (isIP(host) && !rules.allowsAddress(host)) throw notPublic();
  const headers = { 'User-Agent': 'Haberdash', Accept: 'image/webp, image/jpeg, image/png, image/*;q=0.8' };
  return new Promise((resolve, reject) => {
    const client = url.protocol === 'https:' ? https : http;
    client
      .get(url, { agent: false, headers, lookup: checkedLookup(rules), signal }, resolve)
      .on('error', reject);
  });
}

async function readBody(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const tooLarge = new Stopped('too-large', `The file is larger than ${Math.ceil(maxBytes / 1024 ** 2)} MB.`);
  if (response.statusCode !== 200)
    throw new Stopped('bad-status', `The server answered ${response.statusCode}.`);
  if (Number(response.headers['content-length']) > maxBytes) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function download(
  address: string,
  rules: DownloadRules,
): Promise<Result<Buffer, DownloadFailureCode>> {
  const signal = AbortSignal.timeout(rules.timeoutMs);
  try {
    let url = new URL(address);
    for (let redirects = 0; redirects <= rules.maxRedirects; redirects++) {
      const response = await request(url, rules, signal);
      try {
        const { statusCode = 0, headers } = response;
        if (statusCode < 300 || statusCode > 308 || !headers.location)
          return success(await readBody(response, rules.maxBytes));
        url = new URL(headers.location, url);
      } finally {
        response.destroy();
      }
    }
    return failure('too-many-redirects', `It redirects more than ${rules.maxRedirects} times.`);
  } catch (error) {
    if (error instanceof Stopped) return failure(error.code, error.message);
    if (signal.aborted) return failure('timed-out', `It took longer than ${rules.timeoutMs / 1000} seconds.`);
    return failure('unreachable', `It could not be reached (${errorCode(error) ?? 'no answer'}).`);
  }
}
