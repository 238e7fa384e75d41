import type Stripe from 'stripe';
import { type CallLimits, isRefusal, NoAnswer, Refusal } from '../../remote/json-call.js';

export type StripeApi = <Result>(call: (client: Stripe) => Promise<Result>) => Promise<Result>;

function failure({ statusCode, code, rawType, message }: Stripe.errors.StripeError): Error {
  if (statusCode === undefined) return new NoAnswer(message);
  // Stripe's own message quotes part of the key.
  if (statusCode === 401) return new Refusal('the secret key was not accepted', '401');
  if (statusCode === 403) return new Refusal('the secret key lacks a permission', '403');
  const passing = !isRefusal(statusCode) || code === 'rate_limit' || rawType === 'idempotency_error';
  return passing ? new NoAnswer(`it answered with HTTP ${statusCode}`) : new Refusal(message, code ?? '');
}

export function stripeApi(secretKey: string, origin: string, { timeoutMs }: CallLimits): StripeApi {
  let opened: Promise<Stripe> | undefined;

  // The library is large, and a shop without Stripe should not wait for it at every start.
  async function open(): Promise<Stripe> {
    const { default: Client } = await import('stripe');
    const { protocol, hostname, port } = new URL(origin);
    return new Client(secretKey, {
      protocol: protocol === 'http:' ? 'http' : 'https',
      host: hostname,
      port: port || (protocol === 'http:' ? 80 : 443),
      httpClient: Client.createFetchHttpClient(),
      timeout: timeoutMs,
      maxNetworkRetries: 0,
      telemetry: false,
    });
  }

  return async (call) => {
    opened ??= open();
    const client = await opened;
    try {
      return await call(client);
    } catch (error) {
      throw error instanceof client.errors.StripeError ? failure(error) : error;
    }
  };
}
