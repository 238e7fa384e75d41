import { load } from 'cheerio';
import { describe, expect, it } from 'vitest';
import { tableContents } from '../support/table-contents.js';
import { kindOfForm } from './crawl.js';
import { type Form, formsOn, submission } from './forms.js';
import type { Answer } from './prober.js';
import type { Role } from './roles.js';
import { formsOf, SLOW_MS, useSurveyedSite } from './site.js';

/** A mail program posts to this from another site, with no key. Doing it twice is doing it once. */
const WITHOUT_KEY = /^\/unsubscribe\//;

const site = useSurveyedSite();

async function stored() {
  const { sessions, rate_limits, answered_posts, search_counts, ...rest } = await tableContents(site.shop.db);
  return JSON.stringify(rest);
}

/** As its page shows it now, since the forms before it have changed the shop. */
async function drawnAfresh(role: Role, form: Form) {
  const { html } = await role.send({ method: 'get', path: form.page });
  const forms = formsOn(form.page, load(html, { xml: { xmlMode: false } }));
  return forms.find((other) => kindOfForm(site.prober, other) === kindOfForm(site.prober, form)) ?? form;
}

function gist({ status, headers }: Answer) {
  return JSON.stringify([status, headers.location, status === 303 && headers['set-cookie']]);
}

/** Gives what went wrong, and whether the form was accepted. */
async function sendRepeatedly(role: Role, form: Form) {
  const post = submission(form, form.fields);
  const atOnce = await Promise.all([role.send(post), role.send(post)]);
  const before = await stored();
  const answers = [...atOnce, await role.send(post)];
  const accepted = answers[0]?.status === 303;
  const handled = answers.filter(({ headers }) => !headers['idempotent-replayed']).length;
  const faults = [
    form.fields.filter(([name]) => name === '_key').length !== 1 && 'does not have one key',
    new Set(answers.map(gist)).size > 1 && `gave unlike answers: ${answers.map(({ status }) => status)}`,
    accepted && handled > 1 && `was handled ${handled} times`,
    (await stored()) !== before && 'changed the shop when it was sent again',
  ];
  return { accepted, faults: faults.flatMap((fault) => (fault ? `${form.action} ${fault}` : [])) };
}

describe('every form of a guest, a customer and the owner, sent twice at once and then again', () => {
  it('acts once, and gives the same answer each time', { timeout: SLOW_MS }, async () => {
    const faults: string[] = [];
    const accepted = new Set<string | undefined>();
    for (const last of [false, true]) {
      for (const trial of site.trials) {
        for (const form of formsOf(trial, { last })) {
          if (form.method !== 'post' || WITHOUT_KEY.test(form.action)) continue;
          const outcome = await sendRepeatedly(trial.role, await drawnAfresh(trial.role, form));
          faults.push(...outcome.faults);
          if (outcome.accepted) accepted.add(site.prober.routeOf('post', form.action)?.pattern);
        }
      }
    }
    expect(faults).toEqual([]);
    expect([...accepted]).toEqual(
      expect.arrayContaining([
        '/cart/add/:slug',
        '/wishlist/elsewhere',
        '/account/register',
        '/admin/departments/new',
        '/admin/settings/upload',
        '/admin/pages/:id/delete',
      ]),
    );
    expect(accepted.size).toBeGreaterThan(70);
  });
});
