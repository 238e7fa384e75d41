import type { z } from 'zod';

export interface CallLimits {
  /** For each HTTP request, from connecting to the last byte. */
  timeoutMs: number;
}

export const DEFAULT_LIMITS: CallLimits = { timeoutMs: 15_000 };

/** Nothing usable came back, so the request may or may not have taken effect. */
export class NoAnswer extends Error {}

/** The service understood the request and did not carry it out. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** The HTTP status, or the service's own code where it has a finer one. */
    readonly code: string,
  ) {
    super(message);
  }
}

export interface JsonReply {
  status: number;
  ok: boolean;
  /** Undefined when the reply is empty or is not JSON. */
  body: unknown;
}

/** A time-out, a clash with a request still running, and throttling: each may pass by itself. */
const PASSING_STATUSES = [408, 409, 429];

export function isRefusal(status: number): boolean {
  return status >= 400 && status < 500 && !PASSING_STATUSES.includes(status);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function networkTrouble(error: unknown, { timeoutMs }: CallLimits): string {
  if (error instanceof Error && error.name === 'TimeoutError') return `no answer in ${timeoutMs / 1000} s`;
  const cause = error instanceof Error ? error.cause : undefined;
  return `the connection failed${cause instanceof Error && 'code' in cause ? ` (${cause.code})` : ''}`;
}

/** Gives a success or a refusal, and throws `NoAnswer` for all else. */
export async function callJson(url: string, request: RequestInit, limits: CallLimits): Promise<JsonReply> {
  let response: Response;
  let text: string;
  try {
    // Following a redirect would hand the keys in the body to another host.
    response = await fetch(url, {
      ...request,
      redirect: 'manual',
      signal: AbortSignal.timeout(limits.timeoutMs),
    });
    // `text` also drops the byte-order mark that Authorize.net sends.
    text = await response.text();
  } catch (error) {
    throw new NoAnswer(networkTrouble(error, limits));
  }
  const { status, ok } = response;
  if (!ok && !isRefusal(status)) throw new NoAnswer(`it answered with HTTP ${status}`);
  return { status, ok, body: parseJson(text) };
}

export function shaped<Shape>(schema: z.ZodType<Shape>, body: unknown): Shape {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  const field = parsed.error.issues[0]?.path.join('.');
  throw new NoAnswer(`its reply could not be read${field ? ` at ${field}` : ''}`);
}

export function basicAuthorization(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

/** Some services quote the request in their errors. */
export function withoutSecrets(text: string, secrets: readonly string[]): string {
  return secrets.reduce((cleaned, secret) => cleaned.replaceAll(secret, '[hidden]'), text);
}
