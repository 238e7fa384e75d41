import express, { type RequestHandler, Router } from 'express';
import { orderPath } from '../../domain/orders/order.js';
import { findOrder } from '../../repositories/orders/orders.js';
import { findAttempt } from '../../repositories/payments/attempts.js';
import type { OrderServices } from '../../services/orders/services.js';
import { checkPayment } from '../../services/payments/check.js';
import { receiveWebhook } from '../../services/payments/webhooks.js';
import { createThrottle } from '../../services/system/throttle.js';
import { found } from '../../web/rendering/http-error.js';

const MAX_WEBHOOK_BYTES = 1_000_000;
/** Each return asks the gateway, which limits the requests of the whole shop. */
const RETURNS = { name: 'payment-returns', attempts: 20, perSeconds: 60 };
const WEBHOOK_STATUSES = { verified: 200, rejected: 400, unknown: 503 };

export function gatewayCallbacksRouter(services: OrderServices): Router {
  const { db, log } = services;
  const returns = createThrottle(db, RETURNS);
  const router = Router();

  router.post(
    '/webhooks/:gateway',
    express.raw({ type: () => true, limit: MAX_WEBHOOK_BYTES }),
    async (req, res) => {
      const { gateway } = req.params;
      const body = Buffer.isBuffer(req.body) ? req.body : Buffer.alloc(0);
      const reading = found(await receiveWebhook(services, gateway, { body, headers: req.headers }));
      if (reading.status !== 'verified') log.warn({ gateway, reason: reading.reason }, 'webhook not taken');
      res.sendStatus(WEBHOOK_STATUSES[reading.status]);
    },
  );

  // Nothing that the browser brings is read, but for which attempt to ask the gateway about.
  function comeBack({ finished }: { finished: boolean }): RequestHandler<{ reference: string }> {
    return async (req, res) => {
      const { reference, accepted, orderId, launch } = found(await findAttempt(db, req.params.reference));
      const asks = !accepted && !(await returns.attempt(reference));
      const answer = asks
        ? await checkPayment(services, reference, { shopperReturned: finished })
        : undefined;
      const order = found(await findOrder(db, orderId));
      const choosesAgain = finished && answer && 'sendBack' in answer && order.status === 'awaiting_payment';
      res
        .set('Cache-Control', 'no-store')
        .redirect(303, choosesAgain && launch?.kind === 'redirect' ? launch.url : orderPath(order));
    };
  }
  for (const [name, finished] of Object.entries({ return: true, cancel: false })) {
    router.route(`/payments/:reference/${name}`).get(comeBack({ finished })).post(comeBack({ finished }));
  }

  return router;
}
