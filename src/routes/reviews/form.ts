import { z } from 'zod';
import { type Customer, MAX_NAME_LENGTH } from '../../domain/customers/customer.js';
import {
  MAX_REVIEW_LENGTH,
  type ReviewStatus,
  type ReviewSubject,
  type ReviewText,
} from '../../domain/reviews.js';
import { type Message, message } from '../../platform/translation.js';
import * as fields from '../../web/forms/fields.js';
import { type Form, formOf, type ReadForm, readForm } from '../../web/forms/form.js';

export function parseStars(text: string): number | undefined {
  return /^[1-5]$/.test(text) ? Number(text) : undefined;
}

const stars = fields.field(
  (typed, refuse) => parseStars(typed) ?? refuse(message('Choose from one to five stars.')),
);
const unasked = fields.field(() => null);

/** Reads what `reviewFields` in `reviews/fields.njk` posts. Only a guest gives an e-mail address. */
export function readReview(
  body: object,
  { kind, isGuest }: { kind: ReviewSubject['kind']; isGuest: boolean },
): ReadForm<ReviewText & { email: string | null }> {
  const schema = z.object({
    rating: kind === 'product' ? stars : unasked,
    body: fields.text({ max: MAX_REVIEW_LENGTH, multiline: true, required: kind === 'page' }),
    authorName: fields.text({ max: MAX_NAME_LENGTH, required: true }),
    email: isGuest ? fields.email() : unasked,
  });
  return readForm(schema, body);
}

/** The name is published, so the form suggests only the first word of the customer's. */
export function blankReview(customer: Customer | undefined): Form {
  return formOf({ authorName: customer?.name.split(' ')[0] });
}

export function thanksFor(status: ReviewStatus): Message {
  if (status === 'published') return message('Thank you. What you wrote is published.');
  if (status === 'pending')
    return message('Thank you. What you wrote will appear once the shop has read it.');
  return message('Your changes are saved.');
}
