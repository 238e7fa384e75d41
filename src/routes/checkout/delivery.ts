import { type Request, type Response, Router } from 'express';
import { message } from '../../domain/translation.js';
import type { Quote } from '../../services/checkout/quote.js';
import type { OrderServices } from '../../services/orders/services.js';
import { saveDraft } from '../../web/checkout-draft.js';
import { type Form, formOf, withError } from '../../web/form.js';
import { parseId } from '../../web/input.js';
import { checkoutPath, enter, showStep } from './visit.js';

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
    await saveDraft(req, { ...quote.draft, methodId: chosen.id });
    res.redirect(303, checkoutPath(req, 'review'));
  });

  return router;
}
