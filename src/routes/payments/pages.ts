import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { type Order, orderPath } from '../../domain/orders/order.js';
import { TEST_GATEWAY } from '../../domain/payments/attempt.js';
import type { Gateway } from '../../integrations/gateways/gateway.js';
import { TEST_CHOICES, TEST_SILENCE_SECONDS } from '../../integrations/gateways/offline.js';
import { findOrder } from '../../repositories/orders/orders.js';
import { findAttempt, type StoredAttempt, updateAttempt } from '../../repositories/payments/attempts.js';
import type { OrderServices } from '../../services/orders/services.js';
import { gatewayNamed } from '../../services/payments/methods.js';
import { paymentReturnPath } from '../../services/payments/start.js';
import * as fields from '../../web/forms/fields.js';
import { readForm } from '../../web/forms/form.js';
import { allowOrigins } from '../../web/middleware/security-headers.js';
import { found, notFound } from '../../web/rendering/http-error.js';

const testSchema = z.object({ choice: fields.choice(TEST_CHOICES) });

/** The pages between the review and a gateway: the hand-over by form or script, and the test gateway's own. */
export function paymentPagesRouter(services: OrderServices): Router {
  const { db } = services;
  const router = Router();

  /** Undefined when there is nothing left to pay here, and the shopper has been sent to the order. */
  async function openPayment(
    req: Request<{ reference: string }>,
    res: Response,
    { isTest }: { isTest: boolean },
  ): Promise<{ attempt: StoredAttempt; order: Order; gateway: Gateway } | undefined> {
    const attempt = found(await findAttempt(db, req.params.reference));
    const gateway = found(gatewayNamed(services, attempt.gateway));
    if (isTest !== (gateway.id === TEST_GATEWAY)) throw notFound();
    const order = found(await findOrder(db, attempt.orderId));
    res.set('Cache-Control', 'no-store');
    if (attempt.status === 'open' && order.status === 'awaiting_payment') return { attempt, order, gateway };
    res.redirect(303, orderPath(order));
    return undefined;
  }

  router.get('/checkout/pay/:reference', async (req, res) => {
    const open = await openPayment(req, res, { isTest: false });
    if (!open) return;
    const { launch, label } = open.attempt;
    if (launch?.kind !== 'form' && launch?.kind !== 'script') throw notFound();
    const { form, script } = open.gateway.origins;
    allowOrigins(res, {
      'form-action': form,
      'script-src': script,
      'frame-src': script,
      'connect-src': script,
    });
    res.render('checkout/hand-over', { launch, label, back: orderPath(open.order) });
  });

  router.get('/checkout/test-payment/:reference', async (req, res) => {
    const open = await openPayment(req, res, { isTest: true });
    if (!open) return;
    const { attempt, order } = open;
    res.render('checkout/test-payment', { attempt, back: orderPath(order), silence: TEST_SILENCE_SECONDS });
  });

  router.post('/checkout/test-payment/:reference', async (req, res) => {
    const open = await openPayment(req, res, { isTest: true });
    if (!open) return;
    const typed = readForm(testSchema, req.body);
    if (typed.ok) {
      const chosen = { ...typed.data, chosenAt: new Date().toISOString() };
      await updateAttempt(db, open.attempt.id, { unanswered: false }, chosen);
    }
    res.redirect(303, paymentReturnPath(open.attempt.reference));
  });

  return router;
}
