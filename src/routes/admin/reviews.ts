import { type Request, Router } from 'express';
import { z } from 'zod';
import {
  type FiledReview,
  HOLD_POLICIES,
  MAX_REVIEW_LENGTH,
  REVIEW_STATUSES,
  reviewSettings,
} from '../../domain/reviews.js';
import { localPath } from '../../platform/urls.js';
import {
  countReviewsByStatus,
  findReview,
  moderateReview,
  searchReviews,
  setReply,
} from '../../repositories/reviews/moderation.js';
import { deleteReview } from '../../repositories/reviews/reviews.js';
import { saveSettings } from '../../repositories/settings/settings.js';
import type { Services } from '../../services/services.js';
import * as fields from '../../web/forms/fields.js';
import { formOf, REJECTED, readForm } from '../../web/forms/form.js';
import { idParam, queryText } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { nearestPage } from '../../web/rendering/nearest-page.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const PAGE_SIZE = 25;

const settingsSchema = z.object({ allowGuests: fields.checkbox(), hold: fields.choice(HOLD_POLICIES) });
const decisionSchema = z.object({ status: fields.choice(['published', 'hidden']), version: fields.id() });
const replySchema = z.object({ reply: fields.text({ max: MAX_REVIEW_LENGTH, multiline: true }) });

function named({ kind, subjectName }: FiledReview): string {
  return `${kind === 'product' ? 'a review of' : 'a comment on'} “${subjectName}”`;
}

function reviewsAdminRouter({ db, settings }: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();
  const reviewIn = async (req: Request): Promise<FiledReview> => found(await findReview(db, idParam(req)));

  router.get('/reviews', async (req, res) => {
    const q = queryText(req, 'q');
    const counts = await countReviewsByStatus(db, q);
    const status =
      REVIEW_STATUSES.find((known) => known === queryText(req, 'status')) ??
      REVIEW_STATUSES.find((known) => counts[known]) ??
      'pending';
    const paging = nearestPage(req, PAGE_SIZE, counts[status] ?? 0);
    res.render('admin/reviews/list', {
      q,
      status,
      counts,
      paging,
      reviews: await searchReviews(db, q, status, paging),
    });
  });

  router.get('/reviews/settings', (_req, res) => {
    res.render('admin/reviews/settings', { form: formOf(settings.read(reviewSettings)) });
  });

  router.post('/reviews/settings', async (req, res) => {
    const read = readForm(settingsSchema, req.body);
    if (!read.ok) return res.status(REJECTED).render('admin/reviews/settings', { form: read.form });
    await saveSettings(db, reviewSettings, read.data);
    notify(res, 'success', 'Saved the review settings.');
    res.redirect(303, '/admin/reviews');
  });

  router.get('/reviews/:id', async (req, res) => {
    const review = await reviewIn(req);
    res.render('admin/reviews/review', { review, form: formOf(review) });
  });

  router.post('/reviews/:id', async (req, res) => {
    const review = await reviewIn(req);
    const read = readForm(replySchema, req.body);
    if (!read.ok) return res.status(REJECTED).render('admin/reviews/review', { review, form: read.form });
    await setReply(db, review.id, read.data.reply);
    notify(res, 'success', `${read.data.reply ? 'Saved' : 'Removed'} the reply to ${named(review)}.`);
    res.redirect(303, `/admin/reviews/${review.id}`);
  });

  router.post('/reviews/:id/status', async (req, res) => {
    const review = await reviewIn(req);
    const read = readForm(decisionSchema, req.body);
    if (!read.ok || !(await moderateReview(db, review.id, read.data.version, read.data.status))) {
      notify(res, 'error', 'Its author has changed this since you opened it. Read it again, then decide.');
      return res.redirect(303, `/admin/reviews/${review.id}`);
    }
    notify(res, 'success', `${read.data.status === 'published' ? 'Published' : 'Hid'} ${named(review)}.`);
    res.redirect(303, localPath(req.body.back) ?? '/admin/reviews');
  });

  router.get('/reviews/:id/delete', async (req, res) => {
    const review = await reviewIn(req);
    res.render('admin/confirm', {
      title: `Delete ${named(review)}?`,
      consequence: 'Its author can then write another. Hiding it instead can be undone.',
      back: `/admin/reviews/${review.id}`,
    });
  });

  router.post('/reviews/:id/delete', async (req, res) => {
    const review = await reviewIn(req);
    await deleteReview(db, review.id);
    notify(res, 'success', `Deleted ${named(review)}.`);
    res.redirect(303, '/admin/reviews');
  });

  return router;
}

export const reviewsScreen: Screen = {
  paths: ['/reviews'],
  permission: 'content',
  menu: { group: 'Catalogue', label: 'Reviews' },
  routers: [reviewsAdminRouter],
};
