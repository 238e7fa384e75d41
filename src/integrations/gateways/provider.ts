import { z } from 'zod';
import type { Environment } from '../../config.js';
import type { Gateway } from './gateway.js';

export interface CallLimits {
  /** For each HTTP request, from connecting to the last byte. */
  timeoutMs: number;
}

/** A payment company that the shop can talk to, once the owner has set its keys. */
export interface Provider {
  id: string;
  name: string;
  /** The environment variables that must all be set. */
  variables: readonly string[];
  /** The events to tick when the owner registers the webhook. */
  webhookEvents: readonly string[];
  /** Throws a `ZodError` when a variable is missing or malformed. */
  connect(environment: Environment, limits: CallLimits): Gateway;
}

export type ProviderState = Omit<Provider, 'connect'> &
  (
    | { state: 'ready'; gateway: Gateway }
    | { state: 'unset' }
    /** Each problem names a variable, and never its value. */
    | { state: 'incomplete'; problems: string[] }
  );

export function providerState(
  { connect, ...provider }: Provider,
  environment: Environment,
  limits: CallLimits,
): ProviderState {
  if (!provider.variables.some((name) => environment[name])) return { ...provider, state: 'unset' };
  try {
    return { ...provider, state: 'ready', gateway: connect(environment, limits) };
  } catch (error) {
    if (!(error instanceof z.ZodError)) throw error;
    const problems = error.issues.map(({ path, message }) => {
      const name = String(path[0]);
      return `${name} ${environment[name] ? message : 'is not set'}`;
    });
    return { ...provider, state: 'incomplete', problems };
  }
}
