import { createHash, randomUUID } from 'node:crypto';
import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { MAX_CODE_LENGTH } from '../../domain/promotions.js';
import { success } from '../../platform/result.js';
import type { Origin } from '../../repositories/orders/orders.js';
import type { Source } from '../../services/checkout/basket.js';
import { gatewaysForQuote, placeOrder } from '../../services/checkout/place-order.js';
import { fingerprint, type Quote, quoteFor } from '../../services/checkout/quote.js';
import type { OrderServices } from '../../services/orders/services.js';
import { createThrottle, limitGuesses } from '../../services/system/throttle.js';
import { networkOf } from '../../web/auth/throttling.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, readForm, withError, withFailure } from '../../web/forms/form.js';
import { queryText } from '../../web/forms/request.js';
import { handOver, offerGateways } from '../payments/handover.js';
import { draftOf, saveDraft } from './draft.js';
import { checkoutPath, enter, sendBack, showStep, sourceOf } from './steps.js';

const MAX_NOTE_LENGTH = 1000;
const CODES_TRIED = { name: 'discount-codes', attempts: 60, perSeconds: 600 };

const codeSchema = z.object({ code: fields.text({ max: MAX_CODE_LENGTH }) });
const consentSchema = z.object({
  key: fields.text({ max: 100 }).pipe(z.uuid()),
  reviewed: fields.text({ max: 100 }),
  gateway: fields.text({ max: 100 }),
  note: fields.text({ max: MAX_NOTE_LENGTH, multiline: true }),
});

/** A guest who uses "Buy now" has no cart, so a guest goes by their session. */
function originOf(req: Request, { shopper }: Source): Origin {
  const keyOf = (subject: string | number): string =>
    createHash('sha256').update(`${subject}`).digest('base64url');
  return { shopperKey: keyOf(shopper?.customerId ?? req.sessionID), networkKey: keyOf(networkOf(req)) };
}

export function reviewRouter(services: OrderServices): Router {
  const { db, settings } = services;
  const codeThrottle = createThrottle(db, CODES_TRIED);
  const router = Router();

  async function show(req: Request, res: Response, typed: Form = formOf()): Promise<void> {
    const quote = await enter(services, req, res, 'review');
    if (!quote) return;
    showStep(req, res, 'review', quote, {
      form: typed,
      lapsedCode: quote.discountFailure?.message,
      gateways: offerGateways(res, gatewaysForQuote(services, quote)),
      key: randomUUID(),
      reviewed: fingerprint(quote),
      maxNoteLength: MAX_NOTE_LENGTH,
    });
  }

  async function codeFailure(
    req: Request,
    res: Response,
    discountCode: string,
  ): Promise<Quote['discountFailure']> {
    if (!discountCode) return undefined;
    const checked = await limitGuesses([[codeThrottle, networkOf(req)]], async () => {
      const { discountFailure } = await quoteFor(settings, db, sourceOf(req, res), {
        ...draftOf(req),
        discountCode,
      });
      // A real code that does not fit this order was no guess.
      return discountFailure?.code === 'unknown-code' ? discountFailure : success(discountFailure);
    });
    return checked.ok ? checked.value : checked;
  }

  router.get('/checkout/review', (req, res) => show(req, res));

  router.post('/checkout/discount', async (req, res) => {
    const typed = readForm(codeSchema, req.body);
    if (!typed.ok) return show(req, res, typed.form);
    const refusal = await codeFailure(req, res, typed.data.code);
    if (refusal) return show(req, res, withError(typed.form, 'code', refusal.message));
    await saveDraft(req, { ...draftOf(req), discountCode: typed.data.code });
    res.redirect(303, checkoutPath(req, 'review'));
  });

  router.post('/checkout/review', async (req, res) => {
    const consent = readForm(consentSchema, req.body);
    if (!consent.ok) return show(req, res, consent.form);
    const source = sourceOf(req, res);
    const placed = await placeOrder(services, source, draftOf(req), consent.data, originOf(req, source));
    if (!placed.ok) {
      return placed.step === 'review'
        ? show(req, res, withFailure(consent.form, placed))
        : sendBack(services, req, res, placed);
    }
    const order = placed.value;
    if (source.buyNow) req.session.boughtNow = { buy: queryText(req, 'buy'), token: order.token };
    // The address is forgotten, and the rest saves typing when the cart still holds gifts.
    await saveDraft(req, { email: order.email, buyerName: order.buyerName });
    await handOver(services, res, order, consent.data.gateway);
  });

  return router;
}
