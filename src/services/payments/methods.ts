import { demoSettings } from '../../domain/demo.js';
import { offlinePaymentSettings } from '../../domain/payments/settings.js';
import type { Gateway } from '../../integrations/gateways/gateway.js';
import {
  bankTransfer,
  cashOnDelivery,
  nothingToPay,
  testGateway,
} from '../../integrations/gateways/offline.js';
import type { OrderServices } from '../orders/services.js';

type MethodServices = Pick<OrderServices, 'gateways' | 'settings'>;

function hostedGateways({ gateways, settings }: MethodServices): Gateway[] {
  // A shop that takes real money is no demo any more, even if its owner has kept the samples.
  const isDemo = settings.read(demoSettings).active && !gateways.gateways.some(({ mode }) => mode === 'live');
  return [...gateways.gateways, ...(isDemo ? [testGateway] : [])];
}

/** The ways to pay that the owner has set up, whatever the order. */
export function enabledGateways(services: MethodServices): Gateway[] {
  const offline = services.settings.read(offlinePaymentSettings);
  return [
    ...hostedGateways(services),
    ...(offline.bankTransfer && offline.bankDetails ? [bankTransfer] : []),
    ...(offline.cashOnDelivery ? [cashOnDelivery] : []),
  ];
}

/** A gift is never sent cash on delivery, which would ask its recipient to pay. */
export function gatewaysFor(
  services: MethodServices,
  { currency, total, gift }: { currency: string; total: number; gift: boolean },
): Gateway[] {
  const money = { amount: total, currency, digits: services.settings.digitsOf(currency) };
  return [...enabledGateways(services), nothingToPay].filter(
    (gateway) => gateway.accepts(money) && !(gift && gateway === cashOnDelivery),
  );
}

/** The gateway of a stored attempt. An offline one still serves its orders after it is switched off. */
export function gatewayNamed(services: MethodServices, id: string): Gateway | undefined {
  return [...hostedGateways(services), bankTransfer, cashOnDelivery, nothingToPay].find((g) => g.id === id);
}

export function missingGateway(id: string): { status: 'unknown'; reason: string } {
  return { status: 'unknown', reason: `the gateway "${id}" is no longer set up` };
}
