import { z } from 'zod';
import { type JsonReply, Refusal, shaped } from './json-call.js';

const grant = z.object({ access_token: z.string(), expires_in: z.number() });

const RENEW_EARLY_MS = 60_000;

export type WithToken = (call: (token: string) => Promise<JsonReply>) => Promise<JsonReply>;

/** Keeps an OAuth client-credentials token, and replaces one that the service has dropped early. */
export function bearerToken(requestGrant: () => Promise<JsonReply>): WithToken {
  let kept: { token: string; renewAt: number } | undefined;
  let renewal: Promise<string> | undefined;

  async function renew(): Promise<string> {
    const reply = await requestGrant();
    if (!reply.ok) throw new Refusal('the id or the secret was not accepted', String(reply.status));
    const { access_token: token, expires_in: seconds } = shaped(grant, reply.body);
    kept = { token, renewAt: performance.now() + seconds * 1000 - RENEW_EARLY_MS };
    return token;
  }

  function freshToken(): Promise<string> {
    renewal ??= renew().finally(() => {
      renewal = undefined;
    });
    return renewal;
  }

  return async (call) => {
    if (kept && performance.now() < kept.renewAt) {
      const reply = await call(kept.token);
      if (reply.status !== 401) return reply;
    }
    return call(await freshToken());
  };
}
