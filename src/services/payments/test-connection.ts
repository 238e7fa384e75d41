import type { Connected, Declined, Gateway, Money, Unknown } from '../../integrations/gateways/gateway.js';
import { newAttemptReference } from '../../integrations/gateways/references.js';
import type { OrderServices } from '../orders/services.js';

/** Any provider takes this much, so a refusal of it is a refusal of the currency. */
const ORDINARY_AMOUNT = 100_000;

export function ordinaryPayment({ settings }: Pick<OrderServices, 'settings'>): Money {
  const { currency, digits } = settings.shop;
  return { amount: ORDINARY_AMOUNT, currency, digits };
}

/** Tries the gateway on a made-up payment in the shop's currency, which no order knows of. */
export function testConnection(
  services: Pick<OrderServices, 'config' | 'db' | 'settings'>,
  gateway: Gateway,
): Promise<Connected | Declined | Unknown> {
  const { baseUrl } = services.config;
  const startedAt = services.db.clock.now();
  const trial = { ...ordinaryPayment(services), reference: newAttemptReference(), startedAt, references: {} };
  return gateway.testConnection(trial, {
    shopName: services.settings.shop.name,
    description: 'Connection test',
    email: 'shopper@example.com',
    returnUrl: baseUrl,
    cancelUrl: baseUrl,
    webhookUrl: `${baseUrl}/webhooks/${gateway.id}`,
    expiresAt: startedAt,
  });
}
