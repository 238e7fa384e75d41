import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { load } from 'cheerio';
import { type Route, routesOf } from '../support/routes.js';
import type { TestShop } from '../support/shop.js';

export interface Probe {
  method: Route['method'];
  path: string;
  body?: string | Buffer;
  type?: string;
}

export interface Answer {
  /** Of the first response. The rest is of the page where the redirects ended. */
  status: number;
  headers: IncomingMessage['headers'];
  path: string;
  html: string;
}

const MAX_REDIRECTS = 5;

function matcherOf({ pattern }: Route) {
  const source = pattern.replace('*filters', 'filter/.*').replace(/[:*]\w+/g, '[^/]+');
  return new RegExp(`^${source}(\\?|$)`);
}

export function hasEcho(html: string) {
  return /<x-odd|["'] x-odd/.test(html) && load(html)('x-odd, [x-odd]').length > 0;
}

/** Sends addresses and bodies exactly as given, and notes every answer that a shop must never give. */
export function createProber(shop: TestShop) {
  const routes = routesOf(shop.app.router);
  const matchers = routes.map(matcherOf);
  const routeOf = (method: string, path: string) =>
    routes.find((route, n) => route.method === method && matchers[n]?.test(path));
  const faults = new Map<string, string>();
  /** The routes that have answered something other than "not found" or "not allowed". */
  const reached = new Set<Route | undefined>();

  async function send(cookies: string[], probe: Probe, redirects = 0, origin = probe): Promise<Answer> {
    const { method, path, body, type = 'application/x-www-form-urlencoded' } = probe;
    const headers = { cookie: cookies.join('; '), ...(body !== undefined && { 'content-type': type }) };
    const outgoing = request(shop.url, { method, path, headers }).on('error', () => {});
    const [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
    const { statusCode: status = 0, headers: given } = response;
    const html = await text(response);
    const route = routeOf(method, path);
    const fault = (what: string) =>
      faults.set(
        `${method} ${route?.pattern} ${what}`,
        `${origin.method} ${origin.path.slice(0, 200)} ${String(origin.body ?? '').slice(0, 700)}`,
      );
    if (status >= 500) fault(`answered ${status}`);
    if (/html|xml/.test(given['content-type'] ?? '') && hasEcho(html)) fault('echoed markup');
    if (![403, 404].includes(status) && !given.location?.includes('/sign-in?')) reached.add(route);
    if (!given.location) return { status, headers: given, path, html };

    const next = new URL(given.location, shop.url + path);
    if (next.origin !== shop.url) fault('led to another site');
    else if (redirects === MAX_REDIRECTS) fault('redirects without end');
    else {
      const fresh = (given['set-cookie'] ?? []).map((cookie) => String(cookie.split(';')[0]));
      const onward = { method: 'get', path: next.pathname + next.search } as const;
      return {
        ...(await send([...fresh, ...cookies], onward, redirects + 1, origin)),
        status,
        headers: given,
      };
    }
    return { status, headers: given, path, html: '' };
  }

  return { routes, routeOf, send, faults, reached };
}

export type Prober = ReturnType<typeof createProber>;
