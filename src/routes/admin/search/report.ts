import { Router } from 'express';
import { findTopSearches, KEPT, SEARCH_ORDERS } from '../../../repositories/search/counts.js';
import { loadSearchLanguage } from '../../../repositories/search/language.js';
import type { Services } from '../../../services/services.js';
import { queryText } from '../../../web/forms/request.js';

const SEARCHES_LISTED = 50;

export function searchReportRouter({ db, search }: Pick<Services, 'db' | 'search'>): Router {
  const router = Router();

  router.get('/search', async (req, res) => {
    await search.recorder.flush();
    const order = SEARCH_ORDERS.find((known) => known === queryText(req, 'order')) ?? 'searches';
    const top = await findTopSearches(db, { limit: SEARCHES_LISTED, fruitless: false, order });
    res.render('admin/search/report', {
      title: 'Search',
      days: KEPT.days,
      language: await loadSearchLanguage(db),
      order,
      top: top.map((count) => ({ ...count, redirect: search.rules.current.redirectFor(count.query) })),
      fruitless: await findTopSearches(db, { limit: SEARCHES_LISTED, fruitless: true, order: 'searches' }),
    });
  });

  return router;
}
