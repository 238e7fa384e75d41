import { type Request, type Response, Router } from 'express';
import { message } from '../../platform/translation.js';
import type { Quote } from '../../services/checkout/quote.js';
import type { OrderServices } from '../../services/orders/services.js';
import { type Form, formOf, withError } from '../../web/forms/form.js';
import { parseId } from '../../web/forms/request.js';
import { amendDraft } from './draft.js';
import { checkoutPath, enter, showStep } from './steps.js';

function show(req: Request, res: Response, quote: Quote, form: Form): void {
  const isFree = quote.discount?.kind === 'free_shipping';
  const deliveries = quote.deliveries.map((delivery) => (isFree ? { ...delivery, price: 0 } : delivery));
  showStep(req, res, 'delivery', quote, { form, deliveries, chosen: (quote.delivery ?? deliveries[0])?.id });
}

export function deliveryRouter(services: OrderServices): Router {
  const router = Router();

  /** A gift has no such step, as its region's methods would tell where it is going. */
  async function enterUnlessGift(req: Request, res: Response): Promise<Quote | undefined> {
    const quote = await enter(services, req, res, 'delivery');
    if (!quote?.gift) return quote;
    res.redirect(303, checkoutPath(req, 'review'));
    return undefined;
  }

  router.get('/checkout/delivery', async (req, res) => {
    const quote = await enterUnlessGift(req, res);
    if (quote) show(req, res, quote, formOf());
  });

  router.post('/checkout/delivery', async (req, res) => {
    const quote = await enterUnlessGift(req, res);
    if (!quote) return;
    const chosen = quote.deliveries.find(({ id }) => id === parseId(req.body.method));
    if (!chosen)
      return show(req, res, quote, withError(formOf(), 'form', message('Choose a delivery method.')));
    await amendDraft(services.db, res, { methodId: chosen.id });
    res.redirect(303, checkoutPath(req, 'review'));
  });

  return router;
}
