import type { z } from 'zod';
import type { Environment } from '../../config.js';
import { type CallLimits, NoAnswer, Refusal, withoutSecrets } from '../remote/json-call.js';
import { readVariables, requiredVariables, type Unready } from '../remote/variables.js';
import type { Declined, Gateway, Unknown } from './gateway.js';

/** A gateway whose calls may throw `NoAnswer` and `Refusal`. */
export interface Adapter extends Omit<Gateway, 'id'> {
  /** Kept out of every reason. */
  secrets: readonly string[];
}

/** A payment company that the shop can talk to, once the owner has set its keys. */
export interface Provider<Variables extends z.ZodObject = z.ZodObject> {
  id: string;
  name: string;
  variables: Variables;
  /** The events to tick when the owner registers the webhook. */
  webhookEvents: readonly string[];
  connect(variables: z.output<Variables>, limits: CallLimits): Adapter;
}

export type ProviderState = Pick<Provider, 'id' | 'name' | 'webhookEvents'> & {
  /** The environment variables that must all be set. */
  variables: string[];
} & ({ state: 'ready'; gateway: Gateway } | Unready);

function withFailuresAsValues({ id, name }: Provider, { secrets, ...adapter }: Adapter): Gateway {
  // A refused look-up, as after a change of keys, says nothing of what an earlier try did with the money.
  function unknown(error: unknown): Unknown {
    if (!(error instanceof NoAnswer || error instanceof Refusal)) throw error;
    return { status: 'unknown', reason: error.message };
  }

  function declinedIfRefused(error: unknown): Declined | Unknown {
    return error instanceof Refusal ? { status: 'declined', reason: error.message } : unknown(error);
  }

  function worded<Result extends object>(result: Result): Result {
    if (!('reason' in result)) return result;
    return { ...result, reason: withoutSecrets(`${name}: ${result.reason}`, secrets) };
  }

  function guarded<Args extends unknown[], Result extends object, Failed extends object>(
    call: (...args: Args) => Promise<Result>,
    onFailure: (error: unknown) => Failed,
  ): (...args: Args) => Promise<Result | Failed> {
    return async (...args) => worded(await call(...args).catch(onFailure));
  }

  return {
    ...adapter,
    id,
    start: guarded(adapter.start, declinedIfRefused),
    confirm: guarded(adapter.confirm, unknown),
    capture: guarded(adapter.capture, unknown),
    void: guarded(adapter.void, unknown),
    refund: guarded(adapter.refund, unknown),
    readBack: guarded(adapter.readBack, unknown),
    webhook: guarded(adapter.webhook, unknown),
    testConnection: guarded(adapter.testConnection, declinedIfRefused),
  };
}

export function providerState(
  provider: Provider,
  environment: Environment,
  limits: CallLimits,
): ProviderState {
  const { id, name, webhookEvents } = provider;
  const described = { id, name, webhookEvents, variables: requiredVariables(provider.variables) };
  const read = readVariables(provider.variables, environment);
  if (read.state !== 'ready') return { ...described, ...read };
  const gateway = withFailuresAsValues(provider, provider.connect(read.values, limits));
  return { ...described, state: 'ready', gateway };
}
