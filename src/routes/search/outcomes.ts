import type { Request } from 'express';
import { MAX_QUERY_LENGTH, tidyQuery } from '../../domain/search/query.js';
import { localPath } from '../../platform/urls.js';
import { parseQuery, queryText, refererPath } from '../../web/forms/request.js';
import { readPrice, type SearchServices } from './results.js';

// A search is known from the page that the shopper came from, so its links need no mark and the shopper no cookie.

/** Without its price, which later links carry as a filter. */
function queryAt(services: SearchServices, path: string | undefined): string | undefined {
  const [, parameters] = /^\/search(?:\/filter\/[^?#]*)?\?([^#]*)/.exec(path ?? '') ?? [];
  const query = tidyQuery(parseQuery(parameters ?? null).q ?? '');
  return query && query.length <= MAX_QUERY_LENGTH ? readPrice(services, query).q : undefined;
}

/** A reload, a prefetch, and the page that answers a card's Add button all come from the results too. */
function isOpening(req: Request): boolean {
  const isUnasked = req.get('sec-purpose') || (req.get('sec-fetch-dest') ?? 'document') !== 'document';
  const isReload = /max-age=0|no-cache/.test(req.get('cache-control') ?? '');
  return req.method === 'GET' && !isUnasked && !isReload && !queryText(req, 'added');
}

export function countOpening(services: SearchServices, req: Request): void {
  const query = queryAt(services, refererPath(req));
  if (query && isOpening(req)) services.search.recorder.recordOutcome(query, 'opened');
}

/** A product's page posts the listing that it was opened from, and a card is on the listing itself. */
export function countAddition(services: SearchServices, req: Request): void {
  const query = queryAt(services, localPath(req.body.listing) ?? refererPath(req));
  if (query) services.search.recorder.recordOutcome(query, 'added');
}
