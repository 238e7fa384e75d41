import { z } from 'zod';
import type { Environment } from '../../config.js';

export const key = z
  .string()
  .trim()
  .regex(/^[!-~]+$/, 'must be copied exactly, without spaces or line breaks');

const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]'];

function isSafeForKeys(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK_HOSTS.includes(hostname));
}

/** Where keys are sent, so plain HTTP is allowed only to this machine. */
export const serviceOrigin = z
  .string()
  .trim()
  .refine(isSafeForKeys, 'must be an address that begins with https://')
  .transform((text) => new URL(text).origin);

/** It has no default: a guess would either take real money in a trial or none in a real shop. */
export const sandboxOrLive = z.enum(['sandbox', 'live'], 'must be sandbox or live');

export type Unready =
  | { state: 'unset' }
  /** Each problem names a variable, and never its value. */
  | { state: 'incomplete'; problems: string[] };

export function requiredVariables(schema: z.ZodObject): string[] {
  return Object.keys(schema.shape).filter((name) => !z.safeParse(schema.shape[name], undefined).success);
}

export function readVariables<Schema extends z.ZodObject>(
  schema: Schema,
  environment: Environment,
): { state: 'ready'; values: z.output<Schema> } | Unready {
  if (!Object.keys(schema.shape).some((name) => environment[name])) return { state: 'unset' };
  const parsed = schema.safeParse(environment);
  if (parsed.success) return { state: 'ready', values: parsed.data };
  const problems = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return `${name} ${environment[name] ? message : 'is not set'}`;
  });
  return { state: 'incomplete', problems: [...new Set(problems)] };
}
