import type { RequestHandler } from 'express';
import { findDestination } from '../../services/search/destinations.js';
import type { Services } from '../../services/services.js';
import { queryText } from '../../web/forms/request.js';
import { typedQuery } from './results.js';

const REFINEMENTS = ['mode', 'exact', 'sort', 'kind', 'options', 'page', 'size', 'range'];

/** Sends a search to the page that the owner chose for it. A link to results that were refined still shows them. */
export function followSearchRedirect({
  db,
  navigation,
  search,
}: Pick<Services, 'db' | 'navigation' | 'search'>): RequestHandler {
  return async (req, res, next) => {
    const query = typedQuery(req);
    const redirect = search.rules.current.redirectFor(query);
    if (!redirect || REFINEMENTS.some((name) => queryText(req, name))) return next();
    const destination = await findDestination(db, navigation.current, redirect.path);
    if (!destination) return next();
    if (req.method === 'GET') search.recorder.record(query, 1);
    res.redirect(302, destination.path);
  };
}
