import type { Response } from 'express';
import { type Order, orderPath } from '../../domain/orders/order.js';
import type { Gateway } from '../../integrations/gateways/gateway.js';
import type { OrderServices } from '../../services/orders/services.js';
import { startPayment } from '../../services/payments/start.js';
import { allowOrigins } from '../../web/middleware/security-headers.js';
import { notify } from '../../web/rendering/notices.js';

/** The choices for `checkout/payment-methods.njk`. Its form's answer may redirect to any of them. */
export function offerGateways(res: Response, gateways: Gateway[]): Pick<Gateway, 'id' | 'label' | 'mode'>[] {
  allowOrigins(res, { 'form-action': gateways.flatMap(({ origins }) => origins.form) });
  return gateways.map(({ id, label, mode }) => ({ id, label, mode }));
}

/** Leads to the gateway's page, or else to the order's, which says how things stand. */
export async function handOver(
  services: OrderServices,
  res: Response,
  order: Order,
  gatewayId: string,
): Promise<void> {
  const started = await startPayment(services, order, gatewayId);
  if (!started.ok) notify(res, 'error', services.settings.locale.t(started.message));
  if (!started.ok || started.value.launch.kind === 'none') return res.redirect(303, orderPath(order));
  const { launch, reference } = started.value;
  res.redirect(303, launch.kind === 'redirect' ? launch.url : `/checkout/pay/${reference}`);
}
