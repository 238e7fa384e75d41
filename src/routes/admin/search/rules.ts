import { type Request, Router } from 'express';
import {
  type SearchRedirect,
  type SearchRules,
  type Steering,
  wordingOf,
} from '../../../domain/search/rules.js';
import { findDestination } from '../../../services/search/destinations.js';
import { deleteRule } from '../../../services/search/rules.js';
import type { Services } from '../../../services/services.js';
import { pageOf } from '../../../web/rendering/admin-lists.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { typedQuery } from '../../search/results.js';

const RULES_PATH = '/admin/search/rules';

/** All that the owner has set for one query. */
interface Rule {
  query: string;
  steering?: Steering;
  redirect?: SearchRedirect;
}

function byWording({ steerings, redirects }: SearchRules): Map<string, Rule> {
  const rules = new Map<string, Rule>();
  for (const steering of steerings) rules.set(wordingOf(steering.query), { query: steering.query, steering });
  for (const redirect of redirects) {
    const wording = wordingOf(redirect.query);
    rules.set(wording, { query: redirect.query, ...rules.get(wording), redirect });
  }
  return rules;
}

export function searchRulesRouter({
  db,
  navigation,
  search,
}: Pick<Services, 'db' | 'navigation' | 'search'>): Router {
  const router = Router();
  const ruleIn = (req: Request): Rule =>
    found(byWording(search.rules.current).get(wordingOf(typedQuery(req))));

  router.get('/search/rules', async (req, res) => {
    const all = [...byWording(search.rules.current).values()].sort((a, b) => a.query.localeCompare(b.query));
    const { rows, paging } = pageOf(req, all);
    const rules = [];
    for (const rule of rows) {
      const destination =
        rule.redirect && (await findDestination(db, navigation.current, rule.redirect.path));
      rules.push({ ...rule, destination });
    }
    res.render('admin/search/rules', { title: 'Search rules', rules, paging });
  });

  router.get('/search/rules/delete', (req, res) => {
    res.render('admin/confirm', {
      title: `Delete the rule for “${ruleIn(req).query}”?`,
      consequence: 'Shoppers who search for it will get the ordinary results. No product is deleted.',
      action: req.originalUrl,
      back: RULES_PATH,
    });
  });

  router.post('/search/rules/delete', async (req, res) => {
    const { query } = ruleIn(req);
    await deleteRule(db, query);
    notify(res, 'success', `Deleted the rule for “${query}”.`);
    res.redirect(303, RULES_PATH);
  });

  return router;
}
