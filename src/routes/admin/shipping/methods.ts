import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { ShippingMethod, ShippingRegion } from '../../../domain/shipping/regions.js';
import { toDecimal } from '../../../platform/money.js';
import {
  addMethod,
  deleteMethod,
  type MethodDraft,
  offerMethodFirst,
  updateMethod,
} from '../../../repositories/shipping.js';
import type { Services } from '../../../services/services.js';
import { amount, optional, text, wholeNumber } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../../web/forms/form.js';
import { idParam } from '../../../web/forms/request.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';

const METHODS = '/shipping/regions/:id/methods';
const MAX_GRAMS = 2_000_000_000;

interface Subject {
  region: ShippingRegion;
  method?: ShippingMethod;
}

function methodForm(digits: number): z.ZodType<MethodDraft> {
  return z
    .object({
      name: text({ max: 100, required: true }),
      description: text({ max: 200 }),
      price: amount(digits),
      pricePerKg: optional(amount(digits)).transform((price) => price ?? 0),
      freeAbove: optional(amount(digits)),
      minWeight: optional(wholeNumber({ min: 0, max: MAX_GRAMS })),
      maxWeight: optional(wholeNumber({ min: 1, max: MAX_GRAMS })),
    })
    .refine(({ minWeight, maxWeight }) => (minWeight ?? 0) < (maxWeight ?? Infinity), {
      path: ['maxWeight'],
      message: 'Enter a weight above the lower one.',
    });
}

function typedMethod(method: ShippingMethod, digits: number): Form {
  const { price, pricePerKg, freeAbove } = method;
  return formOf({
    ...method,
    price: toDecimal(price, digits),
    pricePerKg: pricePerKg ? toDecimal(pricePerKg, digits) : '',
    freeAbove: freeAbove === null ? '' : toDecimal(freeAbove, digits),
  });
}

function showForm(res: Response, form: Form, subject: Subject): void {
  res.render('admin/shipping/method', { title: subject.method?.name ?? 'Add a method', form, ...subject });
}

function finish(res: Response, done: string, name: string, region: ShippingRegion): void {
  notify(res, 'success', `${done} the method “${name}” in “${region.name}”.`);
  res.redirect(303, '/admin/shipping');
}

export function shippingMethodsRouter(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  regionIn: (req: Request) => Promise<ShippingRegion>,
): Router {
  const router = Router();

  async function methodIn(req: Request): Promise<Required<Subject>> {
    const region = await regionIn(req);
    return { region, method: found(region.methods.find(({ id }) => id === idParam(req, 'methodId'))) };
  }

  async function save(req: Request, res: Response, subject: Subject): Promise<void> {
    const { region, method } = subject;
    const read = readForm(methodForm(settings.locale.digits), req.body);
    if (!read.ok) return showForm(res.status(REJECTED), read.form, subject);
    await (method ? updateMethod(db, region.id, method.id, read.data) : addMethod(db, region.id, read.data));
    finish(res, method ? 'Saved' : 'Added', read.data.name, region);
  }

  router.get(`${METHODS}/new`, async (req, res) => showForm(res, formOf(), { region: await regionIn(req) }));
  router.post(`${METHODS}/new`, async (req, res) => save(req, res, { region: await regionIn(req) }));

  router.get(`${METHODS}/:methodId`, async (req, res) => {
    const subject = await methodIn(req);
    showForm(res, typedMethod(subject.method, settings.locale.digits), subject);
  });
  router.post(`${METHODS}/:methodId`, async (req, res) => save(req, res, await methodIn(req)));

  router.post(`${METHODS}/:methodId/first`, async (req, res) => {
    const { region, method } = await methodIn(req);
    await offerMethodFirst(db, region.id, method.id);
    finish(res, 'Moved up', method.name, region);
  });

  router.get(`${METHODS}/:methodId/delete`, async (req, res) => {
    const { region, method } = await methodIn(req);
    res.render('admin/confirm', {
      title: `Delete “${method.name}”?`,
      consequence:
        region.methods.length === 1
          ? `It is the only method in “${region.name}”, so nobody will be able to order to there.`
          : 'Orders already placed stay as they are.',
      back: `/admin/shipping/regions/${region.id}/methods/${method.id}`,
    });
  });

  router.post(`${METHODS}/:methodId/delete`, async (req, res) => {
    const { region, method } = await methodIn(req);
    await deleteMethod(db, region.id, method.id);
    finish(res, 'Deleted', method.name, region);
  });

  return router;
}
