import { z } from 'zod';
import { bearerToken } from '../../remote/bearer-token.js';
import { basicAuthorization, type CallLimits, callJson, NoAnswer, Refusal } from '../../remote/json-call.js';

export interface PayPalApi {
  get(path: string): Promise<unknown>;
  /** PayPal answers a repeated `requestId` with its first result. */
  post(path: string, json: string, requestId?: string): Promise<unknown>;
}

export const NOT_FOUND = ['INVALID_RESOURCE_ID', '404'];
export const FORBIDDEN = ['NOT_AUTHORIZED', 'PERMISSION_DENIED', '403'];

const problem = z.object({
  message: z.string().optional(),
  details: z.array(z.object({ issue: z.string(), description: z.string().optional() })).optional(),
});

function failure(status: number, body: unknown): Error {
  const { data } = problem.safeParse(body);
  const detail = data?.details?.[0];
  if (detail?.issue === 'PREVIOUS_REQUEST_IN_PROGRESS')
    return new NoAnswer('an earlier try is still running');
  const words = detail?.description ?? data?.message ?? `it answered with HTTP ${status}`;
  return new Refusal(detail ? `${words} (${detail.issue})` : words, detail?.issue ?? String(status));
}

export function payPalApi(origin: string, clientId: string, secret: string, limits: CallLimits): PayPalApi {
  const withToken = bearerToken(() =>
    callJson(
      `${origin}/v1/oauth2/token`,
      {
        method: 'POST',
        headers: { authorization: basicAuthorization(clientId, secret) },
        body: new URLSearchParams({ grant_type: 'client_credentials' }),
      },
      limits,
    ),
  );

  async function send(method: string, path: string, body?: string, requestId?: string): Promise<unknown> {
    const reply = await withToken((token) => {
      const headers = {
        authorization: `Bearer ${token}`,
        'content-type': 'application/json',
        prefer: 'return=representation',
        ...(requestId && { 'paypal-request-id': requestId }),
      };
      return callJson(`${origin}${path}`, { method, headers, body }, limits);
    });
    if (!reply.ok) throw failure(reply.status, reply.body);
    if (reply.body === undefined && reply.status !== 204) throw new NoAnswer('its reply could not be read');
    return reply.body;
  }

  return { get: (path) => send('GET', path), post: (...request) => send('POST', ...request) };
}
