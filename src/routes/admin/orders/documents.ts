import { type Request, type Response, Router } from 'express';
import type { Db } from '../../../db/database.js';
import { forBuyer, isShippingStopped, type Order } from '../../../domain/orders/order.js';
import { isCashOnDelivery } from '../../../domain/orders/staff-view.js';
import { findOrder, findOrderLines } from '../../../repositories/orders/orders.js';
import { findAttempts, findPaying } from '../../../repositories/payments/attempts.js';
import { findRefunds } from '../../../repositories/payments/refunds.js';
import type { OrderServices } from '../../../services/orders/services.js';
import { idParam } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';

export async function showPackingSlip(db: Db, res: Response, order: Order, back: string): Promise<void> {
  res.render('documents/packing-slip', {
    order,
    back,
    lines: await findOrderLines(db, order.id),
    stopped: isShippingStopped(order),
    collect: isCashOnDelivery(await findAttempts(db, order.id)),
  });
}

export function orderDocumentsRouter({ db }: Pick<OrderServices, 'db'>): Router {
  const router = Router();
  const orderIn = async (req: Request): Promise<Order> => found(await findOrder(db, idParam(req)));

  router.get('/orders/:id/invoice', async (req, res) => {
    const order = await orderIn(req);
    const payment = await findPaying(db, order.id);
    const refunds = await findRefunds(db, order.id);
    res.render('documents/invoice', {
      order: forBuyer(order),
      back: `/admin/orders/${order.id}`,
      lines: await findOrderLines(db, order.id),
      payment,
      refunds: refunds.filter(({ attemptId, status }) => attemptId === payment?.id && status === 'done'),
    });
  });

  router.get('/orders/:id/packing-slip', async (req, res) => {
    const order = await orderIn(req);
    await showPackingSlip(db, res, order, `/admin/orders/${order.id}`);
  });

  return router;
}
