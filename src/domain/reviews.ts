import { z } from 'zod';
import { settingsSection } from './settings/shop.js';

export const MAX_REVIEW_LENGTH = 5000;
export const REVIEWS_PER_PAGE = 10;

export const REVIEW_STATUSES = ['pending', 'published', 'hidden'] as const;
export type ReviewStatus = (typeof REVIEW_STATUSES)[number];

export const REVIEW_ORDERS = ['newest', 'highest', 'lowest'] as const;
export type ReviewOrder = (typeof REVIEW_ORDERS)[number];

/** What a review is about. One about a page is a comment, and has no rating. */
export interface ReviewSubject {
  kind: 'product' | 'page';
  id: number;
}

/** What its author decides. */
export interface ReviewText {
  authorName: string;
  rating: number | null;
  body: string;
}

export interface Review extends ReviewText {
  id: number;
  productId: number | null;
  customerId: number | null;
  status: ReviewStatus;
  reply: string;
  verified: boolean;
  sample: boolean;
  createdAt: Date;
}

/** A review as its author or the owner sees it, away from what it is about. */
export interface FiledReview extends Review {
  kind: ReviewSubject['kind'];
  subjectName: string;
  subjectSlug: string;
  subjectPublished: boolean;
  authorEmail: string | null;
  version: number;
}

/** Which of a customer's reviews wait for the owner. A guest's always does. */
export const HOLD_POLICIES = ['all', 'text', 'none'] as const;
export type HoldPolicy = (typeof HOLD_POLICIES)[number];

export const reviewSettings = settingsSection(
  'reviews',
  z.object({ allowGuests: z.boolean().default(false), hold: z.enum(HOLD_POLICIES).default('text') }),
);

export function statusOfNew(hold: HoldPolicy, { body }: ReviewText): ReviewStatus {
  return hold === 'all' || (hold === 'text' && body !== '') ? 'pending' : 'published';
}

/** Approved words stay approved when only the stars change, and editing never undoes the owner's hiding. */
export function statusOfEdited(hold: HoldPolicy, before: Review, after: ReviewText): ReviewStatus {
  const sameWords = before.body === after.body && before.authorName === after.authorName;
  if (sameWords && (before.rating === after.rating || hold !== 'all')) return before.status;
  const needsOwner =
    before.status === 'hidden' || (before.status === 'pending' && before.customerId === null);
  return needsOwner ? 'pending' : statusOfNew(hold, after);
}
