import { Router } from 'express';
import { pagePath } from '../domain/content.js';
import { summarize } from '../integrations/rich-text.js';
import { findPublishedPage } from '../repositories/content/pages.js';
import { withCopies } from '../services/content/text-pictures.js';
import type { Services } from '../services/services.js';
import { found } from '../web/rendering/http-error.js';
import { pageComments } from './reviews/page-comments.js';

export function pagesRouter(services: Pick<Services, 'db' | 'settings'>): Router {
  const router = Router();

  router.get('/pages/:slug', async (req, res) => {
    const page = found(await findPublishedPage(services.db, req.params.slug.toLowerCase()));
    if (page.slug !== req.params.slug) return res.redirect(301, pagePath(page));
    res.render('pages/show', {
      page: { ...page, body: await withCopies(services.db, page.body, 'omit') },
      title: page.title,
      description: summarize(page.bodyText),
      comments: await pageComments(services, req, page),
    });
  });

  return router;
}
