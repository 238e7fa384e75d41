import type { Request } from 'express';
import { type Page, pagePath } from '../../domain/content.js';
import { REVIEWS_PER_PAGE, type Review, reviewSettings } from '../../domain/reviews.js';
import type { Paging } from '../../platform/paging.js';
import { countComments, listPublishedReviews } from '../../repositories/reviews/reviews.js';
import type { Services } from '../../services/services.js';
import { currentCustomer } from '../../web/auth/customer.js';
import type { Form } from '../../web/forms/form.js';
import { nearestPage } from '../../web/rendering/nearest-page.js';
import { blankReview } from './form.js';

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
