import { type Request, type Response, Router } from 'express';
import type { FiledReview } from '../../domain/reviews.js';
import { deleteReview, findReviewBy, listReviewsBy } from '../../repositories/reviews/reviews.js';
import { reviseReview } from '../../services/reviews.js';
import type { Services } from '../../services/services.js';
import { requiredCustomer } from '../../web/auth/customer.js';
import { formOf, REJECTED } from '../../web/forms/form.js';
import { idParam } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { readReview, thanksFor } from '../reviews/form.js';

export function ownReviewsRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const router = Router();

  async function ownReview(req: Request, res: Response): Promise<FiledReview> {
    return found(await findReviewBy(db, requiredCustomer(res), idParam(req)));
  }

  router.get('/account/reviews', async (_req, res) => {
    res.render('account/reviews', { reviews: await listReviewsBy(db, requiredCustomer(res)) });
  });

  router.get('/account/reviews/:id', async (req, res) => {
    const review = await ownReview(req, res);
    res.render('account/review', { review, form: formOf(review) });
  });

  router.post('/account/reviews/:id', async (req, res) => {
    const review = await ownReview(req, res);
    const read = readReview(req.body, { kind: review.kind, isGuest: false });
    if (!read.ok) return res.status(REJECTED).render('account/review', { review, form: read.form });
    const status = await reviseReview(services, requiredCustomer(res), review.id, read.data);
    notify(res, 'success', settings.locale.t(thanksFor(status)));
    res.redirect(303, '/account/reviews');
  });

  router.post('/account/reviews/:id/delete', async (req, res) => {
    await deleteReview(db, (await ownReview(req, res)).id);
    notify(res, 'success', settings.locale.t('What you wrote is deleted.'));
    res.redirect(303, '/account/reviews');
  });

  return router;
}
