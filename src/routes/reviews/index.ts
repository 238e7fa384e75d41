import { type Request, type RequestHandler, type Response, Router } from 'express';
import { productPath } from '../../domain/catalog/paths.js';
import { pagePath } from '../../domain/content.js';
import { type ReviewSubject, reviewSettings } from '../../domain/reviews.js';
import { message } from '../../platform/translation.js';
import { findPublishedProduct } from '../../repositories/catalog/product-pages.js';
import { findPublishedPage } from '../../repositories/content/pages.js';
import { findProductReviewBy, insertReview } from '../../repositories/reviews/reviews.js';
import { submitReview } from '../../services/reviews.js';
import type { Services } from '../../services/services.js';
import { createThrottle } from '../../services/system/throttle.js';
import { currentCustomer, requireCustomer } from '../../web/auth/customer.js';
import { networkOf, tooManyAttempts } from '../../web/auth/throttling.js';
import { formOf, REJECTED, withError } from '../../web/forms/form.js';
import { queryText } from '../../web/forms/request.js';
import { found, HttpError } from '../../web/rendering/http-error.js';
import { notify } from '../../web/rendering/notices.js';
import { blankReview, parseStars, readReview, thanksFor } from './form.js';

interface Reviewed extends ReviewSubject {
  name: string;
  path: string;
}

export function reviewsRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const { db, settings } = services;
  const writing = createThrottle(db, { name: 'reviews', attempts: 30, perSeconds: 3600 });
  const router = Router();

  const requireAuthor: RequestHandler = (req, res, next) =>
    settings.read(reviewSettings).allowGuests ? next() : requireCustomer(req, res, next);

  async function reviewedProduct(req: Request): Promise<Reviewed> {
    const product = found(await findPublishedProduct(db, String(req.params.slug)));
    if (!product.reviewsEnabled) throw new HttpError(403, message('This product does not take reviews.'));
    return { kind: 'product', id: product.id, name: product.name, path: productPath(product) };
  }

  async function accept(req: Request, res: Response, subject: Reviewed): Promise<void> {
    const customer = currentCustomer(res);
    const read = readReview(req.body, { kind: subject.kind, isGuest: !customer });
    if (!read.ok) return res.status(REJECTED).render('reviews/write', { subject, form: read.form });
    const wait = await tooManyAttempts(res, [writing, customer ? String(customer.id) : networkOf(req)]);
    if (wait) return res.render('reviews/write', { subject, form: withError(read.form, 'form', wait) });

    // Anybody can type any address, so a guest's review always waits, and never replaces an earlier one.
    if (!customer)
      await insertReview(db, subject, { ...read.data, customerId: null, status: 'pending', verified: false });
    const status = customer ? await submitReview(services, subject, customer, read.data) : 'pending';
    notify(res, 'success', settings.locale.t(thanksFor(status)));
    res.redirect(303, status === 'published' ? `${subject.path}#reviews` : subject.path);
  }

  router.get('/products/:slug/review', requireAuthor, async (req, res) => {
    const subject = await reviewedProduct(req);
    const customer = currentCustomer(res);
    const earlier = customer && (await findProductReviewBy(db, customer, subject.id));
    const rating = parseStars(queryText(req, 'rating')) ?? earlier?.rating;
    const form = formOf({ ...(earlier ?? blankReview(customer).values), rating });
    res.render('reviews/write', { subject, earlier, form });
  });

  router.post('/products/:slug/review', requireAuthor, async (req, res) => {
    await accept(req, res, await reviewedProduct(req));
  });

  router.post('/pages/:slug/comments', requireAuthor, async (req, res) => {
    const page = found(await findPublishedPage(db, String(req.params.slug)));
    if (!page.commentsEnabled) throw new HttpError(403, message('This page does not take comments.'));
    await accept(req, res, { kind: 'page', id: page.id, name: page.title, path: pagePath(page) });
  });

  return router;
}
