import type { Database, Db } from '../../db/database.js';
import { moved } from '../../domain/catalog/positions.js';
import { RULE_LIMITS, SearchRules, stemsOf, wordingOf } from '../../domain/search/rules.js';
import { failure, type Result, success } from '../../platform/result.js';
import { analyse } from '../../repositories/search/analysis.js';
import { loadSearchLanguage } from '../../repositories/search/language.js';
import {
  deleteSearchRedirect,
  holdProductNames,
  listSearchRedirects,
  listSteerings,
  lockSearchRules,
  writeSearchRedirect,
  writeSteering,
} from '../../repositories/search/rules.js';

export const STEERING_ACTIONS = ['pin', 'hide', 'release', 'up', 'down'] as const;
export type SteeringAction = (typeof STEERING_ACTIONS)[number];

export async function loadSearchRules(db: Db): Promise<SearchRules> {
  const steerings = await listSteerings(db);
  const queries = steerings.map(({ query }) => query);
  const analyses = queries.length > 0 ? await analyse(db, queries, await loadSearchLanguage(db)) : [];
  return new SearchRules(
    steerings.map((rule, at) => ({ ...rule, stems: stemsOf(analyses.slice(at, at + 1)) })),
    await listSearchRedirects(db),
  );
}

function editRules<Value>(db: Database, work: (tx: Db) => Promise<Value>): Promise<Value> {
  return db.transaction(async (tx) => {
    await lockSearchRules(tx);
    return work(tx);
  });
}

function ruleFor<Rule extends { query: string }>(rules: readonly Rule[], query: string): Rule | undefined {
  const wording = wordingOf(query);
  return rules.find((rule) => wordingOf(rule.query) === wording);
}

/** The value is the product's name. A query's rule begins with its first product and ends with its last. */
export function steerProduct(
  db: Database,
  query: string,
  id: number,
  action: SteeringAction,
): Promise<Result<string>> {
  return editRules(db, async (tx) => {
    const steerings = await listSteerings(tx);
    const stored = ruleFor(steerings, query);
    let { pinned = [], hidden = [] } = stored ?? {};
    const name = (await holdProductNames(tx, [id, ...pinned, ...hidden])).get(id);
    if (name === undefined) return failure('product-deleted', 'That product has been deleted meanwhile.');

    const without = (ids: number[]): number[] => ids.filter((other) => other !== id);
    if (action === 'up' || action === 'down') {
      if (!pinned.includes(id)) return failure('not-pinned', `“${name}” is no longer pinned.`);
      pinned = moved(pinned, id, action);
    } else {
      pinned = action === 'pin' ? [...new Set([...pinned, id])] : without(pinned);
      hidden = action === 'hide' ? [...new Set([...hidden, id])] : without(hidden);
    }

    if (pinned.length > RULE_LIMITS.pinned)
      return failure('too-many', `A search can have ${RULE_LIMITS.pinned} pinned products. Unpin one first.`);
    if (hidden.length > RULE_LIMITS.hidden)
      return failure('too-many', `A search can hide ${RULE_LIMITS.hidden} products. Show one again first.`);
    if (!stored && action !== 'release' && steerings.length >= RULE_LIMITS.steeredQueries)
      return failure(
        'too-many',
        `${RULE_LIMITS.steeredQueries} searches have pinned or hidden products, which is the limit. Delete a rule first.`,
      );
    await writeSteering(tx, { query: stored?.query ?? query.toLowerCase(), pinned, hidden });
    return success(name);
  });
}

/** `path` is one that `findDestination` gave. */
export function redirectSearch(db: Database, query: string, path: string): Promise<Result> {
  return editRules(db, async (tx) => {
    const redirects = await listSearchRedirects(tx);
    const stored = ruleFor(redirects, query);
    if (!stored && redirects.length >= RULE_LIMITS.redirects)
      return failure(
        'too-many',
        `${RULE_LIMITS.redirects} searches lead to a page, which is the limit. Delete a rule first.`,
      );
    await writeSearchRedirect(tx, { query: stored?.query ?? query.toLowerCase(), path });
    return success();
  });
}

export async function stopRedirecting(db: Db, query: string): Promise<void> {
  const stored = ruleFor(await listSearchRedirects(db), query);
  if (stored) await deleteSearchRedirect(db, stored.query);
}

export function deleteRule(db: Database, query: string): Promise<void> {
  return editRules(db, async (tx) => {
    const stored = ruleFor(await listSteerings(tx), query);
    if (stored) await writeSteering(tx, { query: stored.query, pinned: [], hidden: [] });
    await stopRedirecting(tx, query);
  });
}
