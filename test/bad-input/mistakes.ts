import { load } from 'cheerio';
import { addressOf, type Route } from '../support/routes.js';
import type { Dice } from '../support/seeded.js';
import { kindOfField, kindOfForm, realAddress, type Survey } from './crawl.js';
import { type Form, formsOn, type Pair, submission } from './forms.js';
import {
  BEYOND_32_BITS,
  BROKEN_ENCODINGS,
  encode,
  MARKUP,
  NUL,
  nearMisses,
  ODD_VALUES,
} from './odd-values.js';
import type { Prober } from './prober.js';
import type { Role } from './roles.js';

export interface Trial {
  prober: Prober;
  role: Role;
  dice: Dice;
  /** The fields of each route that have had their turn. */
  tried: Set<string>;
}

type Change = (fields: Pair[]) => Pair[];

const COMMON_PARAMETERS = ['q', 'page', 'sort', 'next', 'token'];

function setting(name: string, ...values: string[]): Change {
  return (fields) => [
    ...fields.filter(([other]) => other !== name),
    ...values.map((value): Pair => [name, value]),
  ];
}

/** An accepted edit, here or in another form, makes the form stale, and a stale one is turned away before its values matter. */
async function submitEach({ prober, role }: Trial, first: Form, changes: Change[]) {
  let form = first;
  async function reopen(shown?: string) {
    const page = shown ?? (await role.send({ method: 'get', path: form.page })).html;
    const again = formsOn(form.page, load(page, { xml: { xmlMode: false } }));
    form = again.find((other) => kindOfForm(prober, other) === kindOfForm(prober, first)) ?? form;
  }
  if (form.fields.some(([name]) => name === 'version')) await reopen();
  for (const change of changes) {
    const { status, path, html } = await role.send(submission(form, change(form.fields)));
    if (form.method === 'post' && status === 303) await reopen(path === form.page ? html : undefined);
  }
}

/** Each field in turn gets NUL or a huge number, then a near miss, then some other mistake. */
export async function fillInWrongly(trial: Trial, form: Form) {
  const { dice, role, prober, tried } = trial;
  const route = `${form.method} ${prober.routeOf(form.method, form.action)?.pattern}`;
  const changes: Change[] = [];
  for (const [name, real] of [...form.fields, ...form.samples]) {
    // Every form's key is read by the same code.
    const field = name === '_key' ? name : `${route} ${kindOfField(name)}`;
    if (name === '_csrf' || tried.has(field)) continue;
    tried.add(field);
    const anyValue = setting(name, dice.pick(ODD_VALUES));
    changes.push(
      setting(name, /^[\d.]+$/.test(real) ? BEYOND_32_BITS : NUL),
      setting(name, dice.pick(nearMisses(real))),
      dice.pick([setting(name, encode(real), encode(real)), setting(name), anyValue]),
    );
  }
  await submitEach(trial, form, changes.length > 0 ? changes : [(fields) => fields]);
  if (!form.fileField) return;
  for (const bytes of ['', '\0\0', `Name,Price\n${MARKUP},${MARKUP}`].map((text) => Buffer.from(text))) {
    await role.send(submission(form, form.fields, { name: `${MARKUP}.csv`, bytes }));
  }
  const whole = submission(form, form.fields);
  await role.send({ ...whole, body: whole.body?.slice(0, -20) });
}

/** Where it is accepted, the markup is stored, and so reaches every page that shows that field. */
export function typeMarkup(trial: Trial, form: Form) {
  const names = [...new Map(form.texts.map((name) => [kindOfField(name), name])).values()];
  // A slug in other words would hide the page that is being edited.
  const changes = names.filter((name) => name !== 'slug').map((name) => setting(name, encode(MARKUP)));
  return submitEach(trial, form, changes);
}

export async function mistypeAddress({ role, dice }: Trial, survey: Survey, route: Route) {
  const { method, pattern } = route;
  const token = `_csrf=${role.token}`;
  const send = (path: string) => role.send({ method, path, ...(method === 'post' && { body: token }) });
  const real = String(realAddress(survey, route).split('?')[0]);
  if (/[:*]/.test(pattern)) {
    const likeliest = /:\w*id/i.test(pattern) ? [BEYOND_32_BITS, '999999'] : [encode(MARKUP), NUL];
    const odd = [...likeliest, dice.pick([dice.pick(BROKEN_ENCODINGS), dice.pick(ODD_VALUES)])];
    for (const value of odd) {
      await send(
        pattern.includes('*')
          ? `${real}/filter/${dice.pick(['price', value])}/${value}`
          : addressOf(route, value),
      );
    }
  }
  if (method === 'post') return;
  const names = [...new Set([...COMMON_PARAMETERS, ...(survey.parameters.get(route) ?? [])])];
  const own = names.filter((name) => survey.parameters.get(route)?.has(name));
  const queries = [
    ...[encode(MARKUP) + NUL, dice.pick(['2147483647', BEYOND_32_BITS])].map((value) =>
      names.map((name) => `${name}=${value}`).join('&'),
    ),
    ...own.map((name) => `${name}=${dice.pick(ODD_VALUES)}&${name}=1`),
  ];
  for (const query of queries) await send(`${real}?${query}`);
}

/** With real ids where some page gave them: no fields, no body at all, and a body of another kind. */
export async function postNothing({ role, dice }: Trial, survey: Survey, route: Route) {
  const path = realAddress(survey, route);
  await role.send({ method: 'post', path, body: `_csrf=${role.token}` });
  const other = dice.pick([
    {},
    { body: '{"a":', type: 'application/json' },
    { body: 'a', type: 'multipart/form-data' },
  ]);
  await role.send({ method: 'post', path, ...other });
}
