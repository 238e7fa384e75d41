import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { OrderStatus } from '../../../domain/orders/transitions.js';
import { findSuppliersOrders } from '../../../repositories/orders/fulfilment.js';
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
import { shipmentForm, staffRequest, tellResult } from './actions.js';

const SHOWN = 50;
const MAX_COUNTED = 10_000;

const problemForm = z.object({ problem: text({ max: 500, required: true }) });

export function fulfilmentRouter(services: OrderServices): Router {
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
  action('confirm-stock', z.object({}), confirmStock);
  action('ship', shipmentForm, shipOrder);
  action('problem', problemForm, reportProblem);

  return router;
}
