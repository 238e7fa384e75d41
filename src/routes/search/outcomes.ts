import type { Request } from 'express';
import { MAX_QUERY_LENGTH, tidyQuery } from '../../domain/search/query.js';
import { localPath } from '../../platform/urls.js';
import type { Search } from '../../services/search/search.js';
import { parseQuery, queryText, refererPath } from '../../web/forms/request.js';

// A search is known from the page that the shopper came from, so its links need no mark and the shopper no cookie.

function queryAt(path: string | undefined): string | undefined {
  const [, parameters] = /^\/search(?:\/filter\/[^?#]*)?\?([^#]*)/.exec(path ?? '') ?? [];
  const query = tidyQuery(parseQuery(parameters ?? null).q ?? '');
  return query && query.length <= MAX_QUERY_LENGTH ? query : undefined;
}

/** A reload, a prefetch, and the page that answers a card's Add button all come from the results too. */
function isOpening(req: Request): boolean {
  const isUnasked = req.get('sec-purpose') || (req.get('sec-fetch-dest') ?? 'document') !== 'document';
  const isReload = /max-age=0|no-cache/.test(req.get('cache-control') ?? '');
  return req.method === 'GET' && !isUnasked && !isReload && !queryText(req, 'added');
}

export function countOpening({ recorder }: Search, req: Request): void {
  const query = queryAt(refererPath(req));
  if (query && isOpening(req)) recorder.recordOutcome(query, 'opened');
}

/** A product's page posts the listing that it was opened from, and a card is on the listing itself. */
export function countAddition({ recorder }: Search, req: Request): void {
  const query = queryAt(localPath(req.body.listing) ?? refererPath(req));
  if (query) recorder.recordOutcome(query, 'added');
}
