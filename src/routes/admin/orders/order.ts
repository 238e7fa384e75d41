import { randomUUID } from 'node:crypto';
import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { isShippingStopped, type Order, orderPath } from '../../../domain/orders/order.js';
import { isCashOnDelivery, nextAction, STATUS_LABELS } from '../../../domain/orders/staff-view.js';
import { canTake } from '../../../domain/orders/transitions.js';
import { hasMoney, isPaidByHand, refundable } from '../../../domain/payments/attempt.js';
import { findOrder, findOrderLines } from '../../../repositories/orders/orders.js';
import { findAttempts } from '../../../repositories/payments/attempts.js';
import { findDisputes } from '../../../repositories/payments/disputes.js';
import { findRefunds } from '../../../repositories/payments/refunds.js';
import { orderHistory } from '../../../services/orders/history.js';
import { problemsMark } from '../../../services/orders/problems.js';
import type { OrderServices } from '../../../services/orders/services.js';
import {
  type ActionResult,
  cancelOrder,
  commentOnOrder,
  confirmStock,
  dismissAttention,
  markTransferReceived,
  refundOrder,
  retryOrder,
  type StaffRequest,
  shipOrder,
} from '../../../services/orders/staff-actions.js';
import { amount, text } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { idParam } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { shipmentForm, staffRequest, tellResult } from './actions.js';

const reason = text({ max: 500 });
const noFields = z.object({});
const commentForm = z.object({ text: text({ max: 5000, required: true, multiline: true }) });

export function orderRouter(services: OrderServices): Router {
  const { db } = services;
  const router = Router();
  const orderIn = async (req: Request): Promise<Order> => found(await findOrder(db, idParam(req)));

  async function show(res: Response, view: string, order: Order, form: Form): Promise<void> {
    const attempts = await findAttempts(db, order.id);
    const paying = attempts.find(({ accepted }) => accepted);
    res.render(`admin/orders/${view}`, {
      title: `Order ${order.id}`,
      path: `/admin/orders/${order.id}`,
      buyersPath: orderPath(order),
      statusLabels: STATUS_LABELS,
      order,
      form,
      attempts,
      paying,
      lines: await findOrderLines(db, order.id),
      refunds: await findRefunds(db, order.id),
      disputes: await findDisputes(db, order.id),
      shippingStopped: isShippingStopped(order),
      problemsMark: problemsMark(order),
      trail: await orderHistory(services, order.id),
      next: nextAction(order, attempts),
      canCancel: canTake('order.cancelled', order),
      refundable: paying ? refundable(paying) : 0,
      paidByHand: paying && isPaidByHand(paying),
      collect: isCashOnDelivery(attempts),
      givesMoneyBack: attempts.some(hasMoney),
    });
  }

  function finish(req: Request, res: Response, result: ActionResult): void {
    tellResult(req, res, result);
    res.redirect(303, `/admin/orders/${idParam(req)}`);
  }

  function action<Data>(
    name: string,
    schema: z.ZodType<Data>,
    act: (services: OrderServices, request: StaffRequest & Data) => Promise<ActionResult>,
    view = 'order',
  ): void {
    router.post(`/orders/:id/${name}`, async (req, res) => {
      const order = await orderIn(req);
      const read = readForm(schema, req.body);
      if (!read.ok) return show(res.status(REJECTED), view, order, read.form);
      finish(req, res, await act(services, { ...read.data, ...staffRequest(req, res) }));
    });
  }

  router.get('/orders/:id', async (req, res) => show(res, 'order', await orderIn(req), formOf()));
  action('transfer-received', noFields, markTransferReceived);
  action('confirm-stock', noFields, confirmStock);
  action('ship', shipmentForm, shipOrder);
  action('retry', noFields, retryOrder);
  action('dealt-with', z.object({ seen: text({ max: 100 }) }), dismissAttention);
  action('comments', commentForm, commentOnOrder);

  router.get('/orders/:id/cancel', async (req, res) => show(res, 'cancel', await orderIn(req), formOf()));
  action('cancel', z.object({ reason }), cancelOrder, 'cancel');

  router.get('/orders/:id/refund', async (req, res) => {
    await show(res, 'refund', await orderIn(req), formOf({ key: randomUUID() }));
  });

  router.post('/orders/:id/refund', async (req, res) => {
    const order = await orderIn(req);
    const reject = (form: Form): Promise<void> => show(res.status(REJECTED), 'refund', order, form);
    const key = text({ max: 100, required: true });
    const read = readForm(
      z.object({ amount: amount(services.settings.digitsOf(order.currency)), reason, key }),
      req.body,
    );
    if (!read.ok) return reject(read.form);
    const result = await refundOrder(services, { ...read.data, ...staffRequest(req, res) });
    if (!result.ok) return reject(withFailure(read.form, result));
    finish(req, res, result);
  });

  return router;
}
