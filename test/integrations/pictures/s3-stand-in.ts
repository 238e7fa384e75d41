import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

const KEY_ID = 'stand-in-key';
const SECRET = 'stand-in/secret+1';
const REGION = 'eu-west-1';
const BUCKET = 'shop';
const PAGE_SIZE = 2;

const sha256 = (data: Buffer | string) => createHash('sha256').update(data).digest('hex');
const hmac = (key: Buffer | string, text: string) => createHmac('sha256', key).update(text).digest();

/** Signature Version 4, worked out here without the library that the store signs with. */
function isSigned(req: IncomingMessage, url: URL, body: Buffer) {
  const sent = /^AWS4-HMAC-SHA256 Credential=(\S+), ?SignedHeaders=(\S+), ?Signature=(\w+)$/;
  const [, credential, headers = '', signature] = sent.exec(req.headers.authorization ?? '') ?? [];
  const time = String(req.headers['x-amz-date']);
  const scope = [time.slice(0, 8), REGION, 's3', 'aws4_request'];
  const request = [
    req.method,
    url.pathname,
    [...url.searchParams]
      .map((pair) => pair.map(encodeURIComponent).join('='))
      .sort()
      .join('&'),
    headers
      .split(';')
      .map((name) => `${name}:${req.headers[name]}\n`)
      .join(''),
    headers,
    sha256(body),
  ].join('\n');
  const key = scope.reduce(hmac, Buffer.from(`AWS4${SECRET}`));
  const expected = hmac(key, ['AWS4-HMAC-SHA256', time, scope.join('/'), sha256(request)].join('\n'));
  return credential === [KEY_ID, ...scope].join('/') && signature === expected.toString('hex');
}

function listPage(keys: string[], query: URLSearchParams) {
  const after = query.get('continuation-token')?.replace('a+b=&', '') ?? '';
  const rest = keys.filter((key) => key.startsWith(query.get('prefix') ?? '') && key > after).sort();
  const contents = rest.slice(0, PAGE_SIZE).map((key) => `<Contents><Key>${key}</Key></Contents>`);
  const token = `<NextContinuationToken>a+b=&amp;${rest[PAGE_SIZE - 1]}</NextContinuationToken>`;
  return `<ListBucketResult>${contents.join('')}${rest.length > PAGE_SIZE ? token : ''}</ListBucketResult>`;
}

/** A bucket on loopback. Each entry pushed to `faults` spoils one request. */
export async function startS3StandIn() {
  const objects = new Map<string, Buffer>();
  const faults: ('busy' | 'hang-up' | 'silence')[] = [];
  const server = createServer(async (req, res) => {
    const refuse = (status: number, code: string) =>
      res.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    const url = new URL(req.url ?? '', 'http://127.0.0.1');
    const body = await buffer(req);
    const [, bucket, ...parts] = url.pathname.split('/');
    const key = parts.join('/');
    const fault = faults.shift();
    if (fault === 'silence') return;
    if (fault === 'hang-up') return res.destroy();
    if (fault === 'busy') return refuse(503, 'SlowDown');
    if (!isSigned(req, url, body)) return refuse(403, 'SignatureDoesNotMatch');
    if (bucket !== BUCKET) return refuse(404, 'NoSuchBucket');
    if (req.method === 'PUT') {
      if (!req.headers['content-length']) return refuse(411, 'MissingContentLength');
      objects.set(key, body);
      return res.end();
    }
    if (req.method === 'DELETE') {
      objects.delete(key);
      return res.writeHead(204).end();
    }
    if (key === '') return res.end(listPage([...objects.keys()], url.searchParams));
    return objects.has(key) ? res.end(objects.get(key)) : refuse(404, 'NoSuchKey');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    objects,
    faults,
    environment: {
      S3_ENDPOINT: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      S3_BUCKET: BUCKET,
      S3_REGION: REGION,
      S3_ACCESS_KEY_ID: KEY_ID,
      S3_SECRET_ACCESS_KEY: SECRET,
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
