import { load } from 'cheerio';
import { addressOf, type Route } from '../support/routes.js';
import { type Form, formsOn } from './forms.js';
import type { Prober } from './prober.js';
import type { Role } from './roles.js';

export interface Survey {
  /** One of each kind. */
  forms: Map<string, Form>;
  /** An address with real ids in it, for each route that some page leads to. */
  addresses: Map<Route, string>;
  /** The parameters that links to each route carry. */
  parameters: Map<Route, Set<string>>;
}

const PAGES_PER_KIND = 2;

/** The rows of a table of fields differ only in their numbers. */
export function kindOfField(name: string) {
  return name.replace(/\d+/g, '');
}

export function kindOfForm(prober: Prober, { method, action, fields }: Form) {
  const names = new Set(fields.map(([name]) => kindOfField(name)));
  return `${method} ${prober.routeOf(method, action)?.pattern} ${[...names]}`;
}

/** With the ids of the route's own address, or else of a neighbour's that has the same parameters. */
export function realAddress({ addresses }: Survey, route: Route) {
  const [, stem, rest] = /^(.*:\w+)(.*)$/.exec(route.pattern) ?? [];
  const [, neighbour] =
    [...addresses].find(([{ pattern }]) => stem && `${pattern}/`.startsWith(`${stem}/`)) ?? [];
  const borrowed = neighbour?.split(/[/?]/, stem?.split('/').length).join('/');
  return addresses.get(route) ?? (borrowed ? borrowed + rest?.replace(/\{.*/, '') : addressOf(route, '1'));
}

/** Opens every route that has no parameter, and follows links to a few pages of each other one. */
export async function crawl(prober: Prober, role: Role): Promise<Survey> {
  const survey: Survey = { forms: new Map(), addresses: new Map(), parameters: new Map() };
  const plain = prober.routes.filter(({ method, pattern }) => method === 'get' && !/[:*]/.test(pattern));
  const queue = new Set(role.entrances);
  const queued = new Map<Route, number>();

  function follow(link: string) {
    const route = prober.routeOf('get', link);
    if (!route || !role.covers(route)) return;
    const known = survey.parameters.get(route) ?? new Set();
    const names = [...new URLSearchParams(link.split('?')[1]).keys()];
    const isNovel = names.some((name) => !known.has(name));
    survey.parameters.set(route, new Set([...known, ...names]));
    if (queue.has(link) || (!isNovel && (queued.get(route) ?? 0) >= PAGES_PER_KIND)) return;
    queued.set(route, (queued.get(route) ?? 0) + 1);
    queue.add(link);
  }

  function note(method: string, address: string) {
    const route = prober.routeOf(method, address);
    if (route && !survey.addresses.has(route)) survey.addresses.set(route, address);
    return route;
  }

  for (const { pattern } of plain) follow(pattern);
  for (const link of queue) {
    const { path, html, status } = await role.send({ method: 'get', path: link });
    if (status < 400) note('get', link);
    const $ = load(html, { xml: { xmlMode: false } });
    for (const { attribs } of $('a[href^="/"], img[src^="/"]').toArray()) {
      follow(String((attribs.href ?? attribs.src)?.split('#')[0]));
    }
    for (const form of formsOn(path, $)) {
      const route = note(form.method, form.action);
      const kind = kindOfForm(prober, form);
      if (route && role.covers(route) && !survey.forms.has(kind)) survey.forms.set(kind, form);
    }
  }
  return survey;
}
