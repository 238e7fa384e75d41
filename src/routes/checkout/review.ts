import { randomUUID } from 'node:crypto';
import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { MAX_CODE_LENGTH } from '../../domain/promotions.js';
import type { Result } from '../../platform/result.js';
import { success } from '../../platform/result.js';
import type { Message } from '../../platform/translation.js';
import { message } from '../../platform/translation.js';
import { gatewaysForQuote, placeOrder } from '../../services/checkout/place-order.js';
import { fingerprint, quoteFor } from '../../services/checkout/quote.js';
import type { OrderServices } from '../../services/orders/services.js';
import { createThrottle, limitGuesses } from '../../services/system/throttle.js';
import { networkOf } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, readForm, withError, withFailure } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import { handOver, offerGateways } from '../payments/handover.js';
import { amendDraft, draftOf, originOf, saveDraft } from './draft.js';
import { checkoutPath, enter, itemOf, sendBack, showStep, sourceOf } from './steps.js';

const MAX_NOTE_LENGTH = 1000;
const CODES_TRIED = { name: 'discount-codes', attempts: 60, perSeconds: 600 };

const choicesSchema = z.object({
  gateway: fields.text({ max: 100 }),
  note: fields.text({ max: MAX_NOTE_LENGTH, multiline: true }),
  code: fields.text({ max: MAX_CODE_LENGTH }),
});

const consentSchema = choicesSchema.extend({
  key: fields.text({ max: 100 }).pipe(z.uuid()),
  reviewed: fields.text({ max: 100 }),
});

const CODE_APPLIED = message(
  'We have applied your discount code. Please check the new total, and then place your order.',
);

export function reviewRouter(services: OrderServices): Router {
  const { db, settings } = services;
  const codeThrottle = createThrottle(db, CODES_TRIED);
  const router = Router();

  async function show(req: Request, res: Response, typed: Form = formOf()): Promise<void> {
    const quote = await enter(services, req, res, 'review');
    if (!quote) return;
    showStep(req, res, 'review', quote, {
      form: { ...typed, values: { note: quote.draft.note, gateway: quote.draft.gateway, ...typed.values } },
      lapsedCode: quote.discountFailure?.message,
      gateways: offerGateways(res, gatewaysForQuote(services, quote)),
      key: randomUUID(),
      reviewed: fingerprint(quote),
      maxNoteLength: MAX_NOTE_LENGTH,
    });
  }

  async function checkCode(req: Request, res: Response, discountCode: string): Promise<Result> {
    const checked = await limitGuesses([[codeThrottle, networkOf(req)]], async () => {
      const { discountFailure } = await quoteFor(settings, db, sourceOf(req, res), {
        ...(await draftOf(db, res)),
        discountCode,
      });
      // A real code that does not fit this order was no guess.
      return discountFailure?.code === 'unknown-code' ? discountFailure : success(discountFailure);
    });
    return checked.ok ? (checked.value ?? success()) : checked;
  }

  /** An empty code removes the one that is applied. */
  async function applyCode(
    req: Request,
    res: Response,
    form: Form,
    discountCode: string,
    notice?: Message,
  ): Promise<void> {
    const checked = discountCode ? await checkCode(req, res, discountCode) : success();
    if (!checked.ok) return show(req, res, withError(form, 'code', checked.message));
    await amendDraft(db, res, { discountCode });
    if (notice) notify(res, 'info', settings.locale.t(notice));
    res.redirect(303, checkoutPath(req, 'review'));
  }

  /** The note and the way to pay outlast whatever comes of the post. A released theme's code form sends neither. */
  async function keepChoices(
    req: Request,
    res: Response,
    { note, gateway }: z.infer<typeof choicesSchema>,
  ): Promise<void> {
    if ('gateway' in req.body) await amendDraft(db, res, { note, gateway });
  }

  router.get('/checkout/review', (req, res) => show(req, res));

  router.post('/checkout/discount', async (req, res) => {
    const typed = readForm(choicesSchema, req.body);
    if (!typed.ok) return show(req, res, typed.form);
    await keepChoices(req, res, typed.data);
    await applyCode(req, res, typed.form, typed.data.code);
  });

  router.post('/checkout/review', async (req, res) => {
    const consent = readForm(consentSchema, req.body);
    if (!consent.ok) return show(req, res, consent.form);
    await keepChoices(req, res, consent.data);
    // Somebody who typed a code and did not press Apply still means to use it.
    if (consent.data.code) return applyCode(req, res, consent.form, consent.data.code, CODE_APPLIED);

    const source = sourceOf(req, res);
    const draft = await draftOf(db, res);
    const placed = await placeOrder(services, source, draft, consent.data, originOf(res));
    if (!placed.ok) {
      return placed.step === 'review'
        ? show(req, res, withFailure(consent.form, placed))
        : sendBack(services, req, res, placed);
    }
    const order = placed.value;
    if (source.buyNow) req.session.boughtNow = { buy: itemOf(req), token: order.token };
    // The address is forgotten. The rest saves typing when the cart still holds gifts, or the order is cancelled.
    const { methodId, gateway } = draft;
    await saveDraft(db, res, { email: order.email, buyerName: order.buyerName, methodId, gateway });
    await handOver(services, res, order, consent.data.gateway);
  });

  return router;
}
