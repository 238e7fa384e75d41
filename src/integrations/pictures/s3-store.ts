import { createHash } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { decodeXML } from 'entities';
import { OwnerError } from '../../platform/owner-error.js';
import type { S3Settings } from './s3-settings.js';
import { checkedName, isPictureFile, type PictureStore } from './store.js';

interface Reply {
  status: number;
  body: Buffer;
}

const RETRY_PAUSES_MS = [100, 400];

function elements({ body }: Reply, tag: string): string[] {
  const found = body.toString().matchAll(new RegExp(`<${tag}>([^<]*)</${tag}>`, 'g'));
  return [...found].map(([, text = '']) => decodeXML(text));
}

/** A missing bucket is a 404 too, and must not pass for a missing file. */
function isMissingFile(reply: Reply): boolean {
  return reply.status === 404 && !elements(reply, 'Code').includes('NoSuchBucket');
}

export function s3Store(settings: S3Settings, timeoutMs = 10_000): PictureStore {
  const { bucketUrl, prefix, region, accessKeyId, secretAccessKey } = settings;
  const signer = new AwsClient({ service: 's3', region, accessKeyId, secretAccessKey });
  const urlOf = (name: string): string => bucketUrl + prefix + checkedName(name);
  const failure = (what: string): Error => new OwnerError(`The picture storage at ${bucketUrl} ${what}.`);

  async function attempt(method: string, url: string, body?: Uint8Array): Promise<Reply> {
    const headers = {
      // Signing the content makes the service refuse an upload that was damaged on its way.
      'x-amz-content-sha256': createHash('sha256')
        .update(body ?? '')
        .digest('hex'),
      ...(body && { 'content-type': 'image/webp' }),
    };
    const request = await signer.sign(url, { method, headers, body });
    const response = await fetch(request, { redirect: 'manual', signal: AbortSignal.timeout(timeoutMs) });
    return { status: response.status, body: Buffer.from(await response.arrayBuffer()) };
  }

  /** Every request here bears repeating. One that timed out is not repeated, as somebody is waiting. */
  async function send(method: string, url: string, body?: Uint8Array): Promise<Reply> {
    for (let tries = 0; ; tries++) {
      const wait = RETRY_PAUSES_MS[tries];
      try {
        const reply = await attempt(method, url, body);
        if (wait === undefined || (reply.status < 500 && reply.status !== 429)) return reply;
      } catch (error) {
        if ((error as Error).name === 'TimeoutError')
          throw failure(`did not answer in ${timeoutMs / 1000} s`);
        if (wait === undefined) throw failure('could not be reached');
      }
      await pause(wait);
    }
  }

  function accepted(reply: Reply): Reply {
    if (reply.status < 300) return reply;
    throw failure(['answered', reply.status, ...elements(reply, 'Code')].join(' '));
  }

  return {
    async put(name, bytes): Promise<void> {
      accepted(await send('PUT', urlOf(name), bytes));
    },
    async read(name): Promise<Buffer | undefined> {
      const reply = await send('GET', urlOf(name));
      return isMissingFile(reply) ? undefined : accepted(reply).body;
    },
    async remove(name): Promise<void> {
      const reply = await send('DELETE', urlOf(name));
      if (!isMissingFile(reply)) accepted(reply);
    },
    async *list(): AsyncIterable<string> {
      let token: string | undefined;
      do {
        const resume = token ? `&continuation-token=${encodeURIComponent(token)}` : '';
        const page = accepted(
          await send('GET', `${bucketUrl}?list-type=2&prefix=${encodeURIComponent(prefix)}${resume}`),
        );
        yield* elements(page, 'Key')
          .map((key) => key.slice(prefix.length))
          .filter(isPictureFile);
        [token] = elements(page, 'NextContinuationToken');
      } while (token);
    },
  };
}
