import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { MatchScope } from '../../../domain/catalog/listing.js';
import { MAX_QUERY_LENGTH } from '../../../domain/search/query.js';
import { RULE_LIMITS, type Steering } from '../../../domain/search/rules.js';
import { localPath, withQuery } from '../../../platform/urls.js';
import {
  findProductIds,
  findProductTableRows,
  type ProductTableRow,
} from '../../../repositories/catalog/product-table.js';
import { findDestination } from '../../../services/search/destinations.js';
import { explain } from '../../../services/search/explain.js';
import {
  redirectSearch,
  STEERING_ACTIONS,
  type SteeringAction,
  steerProduct,
  stopRedirecting,
} from '../../../services/search/rules.js';
import type { Services } from '../../../services/services.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError, withFailure } from '../../../web/forms/form.js';
import { idParam, pageNumber, queryText } from '../../../web/forms/request.js';
import { HttpError } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { runSearch, type SearchRun, typedQuery } from '../../search/results.js';
import { reasonsFor, tieBetween } from './reasons.js';

type PreviewServices = Pick<
  Services,
  'attributes' | 'config' | 'db' | 'listings' | 'navigation' | 'search' | 'settings'
>;

const PREVIEW_PATH = '/admin/search/preview';
const PAGE_SIZE = 24;
const MATCHES_OFFERED = 10;

const DONE: Record<SteeringAction, (name: string, query: string) => string> = {
  pin: (name, query) => `Pinned “${name}” for “${query}”.`,
  hide: (name, query) => `Hid “${name}” from “${query}”.`,
  release: (name, query) => `“${name}” is now neither pinned nor hidden for “${query}”.`,
  up: (name, query) => `Moved “${name}” up for “${query}”.`,
  down: (name, query) => `Moved “${name}” down for “${query}”.`,
};

const NO_DESTINATION = {
  text: 'Shoppers cannot be sent there. Enter the address of a published page or product of this shop, or of a department or category.',
};

const actionSchema = z.object({ action: fields.choice(STEERING_ACTIONS) });
const redirectSchema = z.object({ path: fields.text({ max: RULE_LIMITS.path, required: true }) });

/** A query without a word finds nothing, so no rule could apply to it. */
function ruled(query: string): string {
  if (/[\p{L}\p{N}]/u.test(query)) return query;
  throw new HttpError(400, { text: 'A rule needs a search with a letter or a digit in it.' });
}

/** A page of the results in a shopper's order, each with the reasons for its place. Partial matches come last. */
async function explainedPage(services: PreviewServices, run: SearchRun, page: number): Promise<object> {
  const { ids: matches, ranks, named } = run.results;
  const scope: MatchScope = { kind: 'matches', ids: matches, ranks, named };
  const listed = {
    scope,
    selection: run.price ? [run.price] : [],
    sort: undefined,
    page,
    pageSize: PAGE_SIZE,
  };
  const { cards, paging } = await services.listings.list(listed);
  if (page > paging.pageCount) return explainedPage(services, run, paging.pageCount);
  const ids = cards.map(({ id }) => id);
  const explanations = await explain(services, run.query.q, ids);
  const rows = cards.map((card, at) => ({
    card,
    reasons: explanations[at] && reasonsFor(explanations[at]),
    tie: tieBetween(run.results, cards[at - 1], card),
  }));
  return { rows, paging };
}

export function searchPreviewRouter(services: PreviewServices): Router {
  const { config, db, navigation, search } = services;
  const router = Router();

  async function productsInOrder(ids: readonly number[] = []): Promise<ProductTableRow[]> {
    return (await findProductTableRows(db, ids)).sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
  }

  function steeringOf({ query, results }: SearchRun): Steering | undefined {
    return search.rules.current.steeringFor(query.q, results.reading.stems);
  }

  async function show(req: Request, res: Response, form?: Form): Promise<void> {
    const run = await runSearch(services, req);
    const { typed: q, price, results } = run;
    const steering = steeringOf(run);
    const redirect = search.rules.current.redirectFor(q);
    const destination = redirect && (await findDestination(db, navigation.current, redirect.path));
    const find = queryText(req, 'find').slice(0, MAX_QUERY_LENGTH);
    const matches = find ? await findProductIds(db, { q: find }, MATCHES_OFFERED) : [];
    res.render('admin/search/preview', {
      q,
      words: run.query.q,
      price,
      reading: results.reading,
      hasPartial: results.complete > 0 && results.complete < results.ids.length,
      ...(await explainedPage(services, run, pageNumber(req))),
      steering,
      pinned: await productsInOrder(steering?.pinned),
      hidden: await productsInOrder(steering?.hidden),
      find,
      matches: await productsInOrder(matches),
      redirect,
      destination,
      form: form ?? formOf({ path: destination?.path ?? redirect?.path }),
    });
  }

  /** The owner may paste a whole address from the browser. */
  function pathIn(req: Request, address: string): string | undefined {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    const isOurs = url && (url.origin === config.baseUrl || url.host === req.host);
    return localPath(isOurs ? url.pathname + url.search + url.hash : address);
  }

  function backToPreview(req: Request, res: Response): void {
    const page = pageNumber(req);
    res.redirect(303, withQuery(PREVIEW_PATH, { q: typedQuery(req), page: page > 1 ? page : undefined }));
  }

  router.get('/search/preview', (req, res) => show(req, res));

  router.post('/search/preview/products/:id', async (req, res) => {
    const read = readForm(actionSchema, req.body);
    if (!read.ok) throw new HttpError(400, { text: 'Choose what to do with the product.' });
    const { action } = read.data;
    const run = await runSearch(services, req);
    // The change goes to the rule that the preview showed, which may be for another form of the words.
    const query = steeringOf(run)?.query ?? ruled(run.query.q);
    const steered = await steerProduct(db, query, idParam(req), action);
    if (steered.ok) notify(res, 'success', DONE[action](steered.value, query));
    else notify(res, 'error', steered.message.text);
    backToPreview(req, res);
  });

  router.post('/search/preview/redirect', async (req, res) => {
    const query = ruled(typedQuery(req));
    const read = readForm(redirectSchema, req.body);
    if (!read.ok) return show(req, res.status(REJECTED), read.form);
    const path = pathIn(req, read.data.path);
    const destination = path && (await findDestination(db, navigation.current, path));
    if (!destination) return show(req, res.status(REJECTED), withError(read.form, 'path', NO_DESTINATION));
    const saved = await redirectSearch(db, query, destination.path);
    if (!saved.ok) return show(req, res.status(REJECTED), withFailure(read.form, saved));
    notify(res, 'success', `A search for “${query}” now leads to “${destination.name}”.`);
    backToPreview(req, res);
  });

  router.post('/search/preview/redirect/remove', async (req, res) => {
    const query = ruled(typedQuery(req));
    await stopRedirecting(db, query);
    notify(res, 'success', `A search for “${query}” now shows its results.`);
    backToPreview(req, res);
  });

  return router;
}
