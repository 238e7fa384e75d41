import type { Request } from 'express';
import type { Product } from '../../domain/catalog/product.js';
import { REVIEW_ORDERS, REVIEWS_PER_PAGE, type Review, type ReviewOrder } from '../../domain/reviews.js';
import type { Paging } from '../../platform/paging.js';
import { findStarCounts, listPublishedReviews } from '../../repositories/reviews/reviews.js';
import type { Services } from '../../services/services.js';
import { queryText } from '../../web/forms/request.js';
import { nearestPage } from '../../web/rendering/nearest-page.js';
import { parseStars } from './form.js';

export interface ReviewsPanel {
  starCounts: number[];
  stars: number | undefined;
  order: ReviewOrder;
  paging: Paging;
  items: Review[];
}

/** What `reviews/panel.njk` lists. A product without ratings costs no query. */
export async function reviewsPanel(
  { db }: Pick<Services, 'db'>,
  req: Request,
  { id, ratingCount }: Product,
): Promise<ReviewsPanel | undefined> {
  if (ratingCount === 0) return undefined;
  const stars = parseStars(queryText(req, 'stars'));
  const order = REVIEW_ORDERS.find((known) => known === queryText(req, 'order')) ?? 'newest';
  const starCounts = await findStarCounts(db, id);
  const paging = nearestPage(req, REVIEWS_PER_PAGE, stars ? (starCounts[stars - 1] ?? 0) : ratingCount);
  const items = await listPublishedReviews(db, { kind: 'product', id }, paging, { stars, order });
  return { starCounts, stars, order, paging, items };
}
