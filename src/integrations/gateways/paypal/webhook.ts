import { z } from 'zod';
import { parseJson, Refusal, shaped } from '../../remote/json-call.js';
import type { WebhookDelivery, WebhookReading } from '../gateway.js';
import { header, UNPROVEN, UNREADABLE } from '../webhook-proof.js';
import type { PayPalApi } from './api.js';

const labelled = z.object({ custom_id: z.string().optional() });
const event = z.object({
  id: z.string(),
  resource: labelled.extend({
    purchase_units: z.array(labelled).optional(),
    links: z.array(z.object({ href: z.string() })).default([]),
    disputed_transactions: z.array(z.object({ seller_transaction_id: z.string().optional() })).default([]),
  }),
});
const verdict = z.object({ verification_status: z.string() });

const PROOF_FIELDS = ['auth_algo', 'cert_url', 'transmission_id', 'transmission_sig', 'transmission_time'];

/** A dispute names its capture, and a refund or a reversal links to it. */
function captureIn({ disputed_transactions, links }: z.output<typeof event>['resource']): string | undefined {
  const linked = links.map(({ href }) => /\/payments\/captures\/([^/?]+)/.exec(href)?.[1]).find(Boolean);
  return disputed_transactions[0]?.seller_transaction_id ?? linked;
}

export async function readPayPalWebhook(
  api: PayPalApi,
  webhookId: string,
  delivery: WebhookDelivery,
): Promise<WebhookReading> {
  const proof = PROOF_FIELDS.map((field) => [field, header(delivery, `paypal-${field.replace('_', '-')}`)]);
  if (proof.some(([, value]) => !value)) return UNPROVEN;
  const text = delivery.body.toString();
  const { data } = event.safeParse(parseJson(text));
  if (!data) return UNREADABLE;

  // The signature covers the bytes as sent, which parsing and printing would change. They were just shown
  // to be one JSON object, so splicing them in cannot add a field to the request.
  const fields = JSON.stringify({ ...Object.fromEntries(proof), webhook_id: webhookId });
  const request = `${fields.slice(0, -1)},"webhook_event":${text}}`;
  try {
    const reply = await api.post('/v1/notifications/verify-webhook-signature', request);
    if (shaped(verdict, reply).verification_status !== 'SUCCESS') return UNPROVEN;
  } catch (error) {
    // With the shop's own keys refused, the event may well be true, and should be sent again.
    if (error instanceof Refusal && error.code !== '401') return UNPROVEN;
    throw error;
  }
  const { custom_id: reference = null } = data.resource.purchase_units?.[0] ?? data.resource;
  const capture = captureIn(data.resource);
  return { status: 'verified', eventId: data.id, reference, ...(capture && { references: { capture } }) };
}
