import type { Request } from 'express';
import { type Page, pagePath } from '../domain/page.js';
import type { Paging } from '../domain/paging.js';
import { REVIEWS_PER_PAGE, type Review, reviewSettings } from '../domain/review.js';
import { countComments, listPublishedReviews } from '../repositories/reviews.js';
import type { Services } from '../services/index.js';
import { currentCustomer } from './customer.js';
import type { Form } from './form.js';
import { nearestPage } from './nearest-page.js';
import { blankReview } from './review-form.js';

export interface PageComments {
  path: string;
  paging: Paging;
  items: Review[];
  /** Undefined for a guest who must sign in first. */
  form: Form | undefined;
}

/** What `reviews/page-comments.njk` draws. */
export async function pageComments(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  req: Request,
  { id, slug, commentsEnabled }: Page,
): Promise<PageComments | undefined> {
  if (!commentsEnabled) return undefined;
  const customer = req.res && currentCustomer(req.res);
  const paging = nearestPage(req, REVIEWS_PER_PAGE, await countComments(db, id));
  return {
    path: pagePath({ slug }),
    paging,
    items: await listPublishedReviews(db, { kind: 'page', id }, paging, { order: 'newest' }),
    form: customer || settings.read(reviewSettings).allowGuests ? blankReview(customer) : undefined,
  };
}
