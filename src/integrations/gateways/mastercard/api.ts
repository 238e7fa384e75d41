import { z } from 'zod';
import { basicAuthorization, type CallLimits, callJson, NoAnswer, Refusal } from '../../remote/json-call.js';

export type MastercardApi = (
  method: 'GET' | 'POST' | 'PUT',
  path: string,
  fields?: object,
) => Promise<unknown>;

const problem = z.object({
  error: z.object({ cause: z.string().optional(), explanation: z.string().optional() }),
});

export function mastercardApi(
  origin: string,
  merchantId: string,
  password: string,
  limits: CallLimits,
): MastercardApi {
  const base = `${origin}/api/rest/version/100/merchant/${merchantId}`;
  const headers = {
    authorization: basicAuthorization(`merchant.${merchantId}`, password),
    'content-type': 'application/json',
  };
  return async (method, path, fields) => {
    const request = { method, headers, body: fields && JSON.stringify(fields) };
    const { ok, status, body } = await callJson(`${base}${path}`, request, limits);
    const error = problem.safeParse(body).data?.error;
    if (ok && !error) return body;
    const words = error?.explanation ?? `it answered with HTTP ${status}`;
    // Without an error object the reply came from something in between, and proves nothing.
    if (!error || error.cause === 'SERVER_BUSY' || error.cause === 'SERVER_FAILED') throw new NoAnswer(words);
    throw new Refusal(words, `${status} ${error.cause}`);
  };
}
