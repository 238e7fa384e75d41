import type { Customer } from '../domain/customers/customer.js';
import {
  type ReviewStatus,
  type ReviewSubject,
  type ReviewText,
  reviewSettings,
  statusOfEdited,
  statusOfNew,
} from '../domain/reviews.js';
import { hasBought } from '../repositories/orders/customer-orders.js';
import {
  findProductReviewBy,
  insertReview,
  lockReview,
  updateReview,
} from '../repositories/reviews/reviews.js';
import type { Services } from './services.js';

type ReviewServices = Pick<Services, 'db' | 'settings'>;

/** The caller has checked that it is the customer's own. */
export function reviseReview(
  { db, settings }: ReviewServices,
  customer: Customer,
  id: number,
  text: ReviewText,
): Promise<ReviewStatus> {
  return db.transaction(async (tx) => {
    const before = await lockReview(tx, id);
    if (!before) return 'hidden';
    const status = statusOfEdited(settings.read(reviewSettings).hold, before, text);
    const verified = before.productId !== null && (await hasBought(tx, customer.id, before.productId));
    await updateReview(tx, id, { ...text, status, verified });
    return status;
  });
}

/** A customer's second review of a product replaces their first. Comments add up. */
export async function submitReview(
  services: ReviewServices,
  subject: ReviewSubject,
  customer: Customer,
  text: ReviewText,
): Promise<ReviewStatus> {
  const { db, settings } = services;
  const earlier = subject.kind === 'product' && (await findProductReviewBy(db, customer, subject.id));
  if (earlier) return reviseReview(services, customer, earlier.id, text);
  const status = statusOfNew(settings.read(reviewSettings).hold, text);
  const verified = subject.kind === 'product' && (await hasBought(db, customer.id, subject.id));
  await insertReview(db, subject, { ...text, customerId: customer.id, email: null, status, verified });
  return status;
}
