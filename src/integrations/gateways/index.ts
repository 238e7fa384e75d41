import type { Environment } from '../../config.js';
import type { Gateway } from './gateway.js';
import { type CallLimits, type Provider, type ProviderState, providerState } from './provider.js';

const PROVIDERS: readonly Provider[] = [];

export interface ConfiguredGateways {
  /** Those that are fully set up, in the order that checkout offers them. */
  gateways: Gateway[];
  /** Every provider, set up or not, for the admin. */
  providers: ProviderState[];
}

/** Makes no call to any provider, and never throws: a provider with faulty settings is only reported. */
export function configuredGateways(
  environment: Environment,
  limits: CallLimits = { timeoutMs: 15_000 },
): ConfiguredGateways {
  const providers = PROVIDERS.map((provider) => providerState(provider, environment, limits));
  return {
    gateways: providers.flatMap((provider) => (provider.state === 'ready' ? [provider.gateway] : [])),
    providers,
  };
}
