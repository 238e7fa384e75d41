import type { Request } from 'express';
import type { Paging } from '../domain/paging.js';
import type { Product } from '../domain/product.js';
import { REVIEW_ORDERS, REVIEWS_PER_PAGE, type Review, type ReviewOrder } from '../domain/review.js';
import { findStarCounts, listPublishedReviews } from '../repositories/reviews.js';
import type { Services } from '../services/index.js';
import { queryText } from './input.js';
import { nearestPage } from './nearest-page.js';
import { parseStars } from './review-form.js';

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
