import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { OrderStatus } from '../../../domain/orders/transitions.js';
import { canTake } from '../../../domain/orders/transitions.js';
import { findSuppliersOrders } from '../../../repositories/orders/fulfilment.js';
import { findOrder } from '../../../repositories/orders/orders.js';
import { countOrders } from '../../../repositories/orders/search.js';
import type { OrderServices } from '../../../services/orders/services.js';
import {
  type ActionResult,
  confirmStock,
  type StaffRequest,
  shipOrder,
} from '../../../services/orders/staff-actions.js';
import { reportProblem } from '../../../services/orders/supplier-report.js';
import { text } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../../web/forms/form.js';
import { idParam, parseId, queryText } from '../../../web/forms/request.js';
import { found, notFound } from '../../../web/rendering/http-error.js';
import type { Screen } from '../screen.js';
import { shipmentForm, staffRequest, tellResult } from './actions.js';
import { showPackingSlip } from './documents.js';

const SHOWN = 50;
const MAX_COUNTED = 10_000;

const problemForm = z.object({ problem: text({ max: 500, required: true }) });

function fulfilmentRouter(services: OrderServices): Router {
  const { db } = services;
  const router = Router();

  async function queue(status: OrderStatus, number: number | undefined): Promise<object> {
    const orders = await findSuppliersOrders(db, { status, number }, SHOWN);
    return { orders, total: await countOrders(db, { status, number }, MAX_COUNTED) };
  }

  async function show(
    req: Request,
    res: Response,
    rejected?: { orderId: number; form: Form },
  ): Promise<void> {
    const number = rejected?.orderId ?? parseId(queryText(req, 'q').replace(/^#/, ''));
    res.render('admin/orders/fulfilment', {
      title: 'Fulfilment',
      q: number,
      form: rejected?.form ?? formOf(),
      toConfirm: await queue('awaiting_stock', number),
      toShip: await queue('awaiting_shipment', number),
      capturing: await countOrders(db, { status: 'capturing' }, MAX_COUNTED),
    });
  }

  function action<Data>(
    name: string,
    schema: z.ZodType<Data>,
    act: (services: OrderServices, request: StaffRequest & Data) => Promise<ActionResult>,
  ): void {
    router.post(`/fulfilment/:id/${name}`, async (req, res) => {
      const read = readForm(schema, req.body);
      if (!read.ok) return show(req, res.status(REJECTED), { orderId: idParam(req), form: read.form });
      tellResult(req, res, await act(services, { ...read.data, ...staffRequest(req, res) }));
      res.redirect(303, '/admin/fulfilment');
    });
  }

  router.get('/fulfilment', (req, res) => show(req, res));

  // A supplier may read an address only while there is something to send to it.
  router.get('/fulfilment/:id/packing-slip', async (req, res) => {
    const order = found(await findOrder(db, idParam(req)));
    if (!canTake('order.shipped', order)) throw notFound();
    await showPackingSlip(db, res, order, '/admin/fulfilment');
  });

  action('confirm-stock', z.object({}), confirmStock);
  action('ship', shipmentForm, shipOrder);
  action('problem', problemForm, reportProblem);

  return router;
}

export const fulfilmentScreen: Screen = {
  paths: ['/fulfilment'],
  permission: 'fulfilment',
  menu: { group: 'Sales', label: 'Fulfilment' },
  routers: [fulfilmentRouter],
};
