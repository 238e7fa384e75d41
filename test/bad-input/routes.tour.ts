import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { crawl } from './crawl.js';
import { fillInWrongly, mistypeAddress, postNothing, typeMarkup } from './mistakes.js';
import { MARKUP } from './odd-values.js';
import { hasEcho } from './prober.js';
import { ENDS_SOMETHING, formsOf, SLOW_MS, useSurveyedSite } from './site.js';

const site = useSurveyedSite();
const { shop, trials } = site;

/** What is found now takes the place of forms and ids that earlier probes may have used up. */
async function surveyAgain({ role, survey }: (typeof trials)[number]) {
  const { forms, addresses } = await crawl(site.prober, role);
  survey.forms = new Map([...survey.forms, ...forms]);
  survey.addresses = new Map([...survey.addresses, ...addresses]);
}

async function faultsFrom(probe: (trial: (typeof trials)[number]) => Promise<unknown>) {
  for (const trial of trials) await probe(trial);
  const faults = Object.fromEntries(site.prober.faults);
  site.prober.faults.clear();
  return faults;
}

describe('the check for echoes', () => {
  it.each([`<p>${MARKUP}</p>`, `<input value="${MARKUP}">`, `<title>${MARKUP}</title>`])(
    'notices %s',
    (html) => {
      expect(hasEcho(html)).toBe(true);
    },
  );
});

// One walk in stages, each on the shop that the last one left.
describe('a guest, a customer and the owner get no 500 and no unescaped echo', {
  timeout: SLOW_MS,
  shuffle: false,
}, () => {
  it('from mistyped addresses', async () => {
    const faults = await faultsFrom(async (trial) => {
      for (const route of site.prober.routes.filter(trial.role.covers))
        await mistypeAddress(trial, trial.survey, route);
    });
    expect(faults).toEqual({});
  });

  it('from markup typed into any field, there or on the pages that show it later', async () => {
    const faults = await faultsFrom(async (trial) => {
      for (const form of formsOf(trial, { last: false })) await typeMarkup(trial, form);
    });
    const later = await faultsFrom(surveyAgain);
    expect({ ...faults, ...later }).toEqual({});
    expect(await shop.db.run(sql`SELECT FROM products WHERE name LIKE '%<x-odd>'`)).toBeGreaterThan(0);
  });

  it('from an odd value in any field, or from what those leave behind', async () => {
    const faults = await faultsFrom(async (trial) => {
      for (const form of formsOf(trial, { last: false })) await fillInWrongly(trial, form);
    });
    expect({ ...faults, ...(await faultsFrom(({ role }) => crawl(site.prober, role))) }).toEqual({});
    await shop.runJobs();
  });

  it('from forms that finish or delete something, and from posts without their fields', async () => {
    const faults = await faultsFrom(async (trial) => {
      const posts = site.prober.routes.filter((route) => route.method === 'post' && trial.role.covers(route));
      const postAll = async (last: boolean) => {
        const chosen = posts.filter(({ pattern }) => ENDS_SOMETHING.test(pattern) === last);
        for (const route of chosen) await postNothing(trial, trial.survey, route);
      };

      await postAll(false);
      await surveyAgain(trial);
      for (const form of formsOf(trial, { last: true })) await fillInWrongly(trial, form);
      await postAll(true);
    });
    expect(faults).toEqual({});
    await shop.runJobs();
  });

  it('and were let into every route, but for the one that makes the first owner', () => {
    const missed = site.prober.routes.filter((route) => !site.prober.reached.has(route));
    expect(missed.map(({ method, pattern }) => `${method} ${pattern}`)).toEqual([
      'get /admin/setup',
      'post /admin/setup',
    ]);
  });
});
