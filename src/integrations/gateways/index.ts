import type { Environment } from '../../config.js';
import { type CallLimits, DEFAULT_LIMITS } from '../remote/json-call.js';
import { authorizeNet } from './authorize-net/adapter.js';
import type { Gateway } from './gateway.js';
import { mastercard } from './mastercard/adapter.js';
import { paypal } from './paypal/adapter.js';
import { type Provider, type ProviderState, providerState } from './provider.js';
import { stripe } from './stripe/adapter.js';

const PROVIDERS: readonly Provider[] = [stripe, paypal, authorizeNet, mastercard];

export interface ConfiguredGateways {
  /** Those that are fully set up, in the order that checkout offers them. */
  gateways: Gateway[];
  /** Every provider, set up or not, for the admin. */
  providers: ProviderState[];
}

/** Makes no call to any provider, and never throws: a provider with faulty settings is only reported. */
export function configuredGateways(
  environment: Environment,
  limits: CallLimits = DEFAULT_LIMITS,
): ConfiguredGateways {
  const providers = PROVIDERS.map((provider) => providerState(provider, environment, limits));
  return {
    gateways: providers.flatMap((provider) => (provider.state === 'ready' ? [provider.gateway] : [])),
    providers,
  };
}
