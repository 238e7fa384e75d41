import type { WebhookDelivery, WebhookReading } from '../../integrations/gateways/gateway.js';
import { lockOrder } from '../../repositories/orders/orders.js';
import {
  findAttempt,
  findAttemptAtProvider,
  insertWebhookEvent,
} from '../../repositories/payments/attempts.js';
import { scheduleCheck } from '../orders/schedule.js';
import type { OrderServices } from '../orders/services.js';

/** Stores a verified event once, with a job to ask about its own attempt. Undefined for a gateway not set up. */
export async function receiveWebhook(
  { db, gateways }: OrderServices,
  gatewayId: string,
  delivery: WebhookDelivery,
): Promise<WebhookReading | undefined> {
  const reading = await gateways.gateways.find(({ id }) => id === gatewayId)?.webhook(delivery);
  if (reading?.status !== 'verified') return reading;
  await db.transaction(async (tx) => {
    const named = reading.reference === null ? undefined : await findAttempt(tx, reading.reference);
    const attempt =
      named?.gateway === gatewayId
        ? named
        : reading.references && (await findAttemptAtProvider(tx, gatewayId, reading.references));
    if (attempt) await lockOrder(tx, attempt.orderId);
    const event = { gateway: gatewayId, eventId: reading.eventId, attemptId: attempt?.id ?? null };
    if ((await insertWebhookEvent(tx, event)) && attempt) await scheduleCheck(tx, attempt);
  });
  return reading;
}
