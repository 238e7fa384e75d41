import { routesOf } from '../../support/routes.js';
import type { TestShop } from '../../support/shop.js';
import type { Page, Visitor } from '../../support/visitor.js';

/** Routes that answer with a file, a fragment, JSON or a redirect. Every other GET route must be visited. */
const NOT_PAGES = [
  '/healthz',
  '/readyz',
  '/robots.txt',
  '/sitemap.xml',
  '/sitemap-shop.xml',
  '/sitemap-products-:part.xml',
  '/images/:file',
  '/search/suggestions',
  '/checkout',
  '/payments/:reference/return',
  '/payments/:reference/cancel',
  '/account/privacy/download',
  '/admin/categories',
  '/admin/imports/export',
  '/admin/imports/:id/set-aside',
  '/admin/orders/export.csv',
];

function matcher(pattern: string) {
  return new RegExp(`^${pattern.replace('*filters', 'filter/.+').replace(/:\w+/g, '[^/]+')}$`);
}

/** Collects one page for each GET route of the real app, and any number of named states. */
export class SiteMap {
  readonly pages = new Map<string, Page>();
  private readonly routes: { pattern: string; matches: RegExp }[];

  constructor(shop: TestShop) {
    this.routes = routesOf(shop.app.router)
      .filter(({ method }) => method === 'get')
      .map(({ pattern }) => ({ pattern, matches: matcher(pattern) }));
  }

  unvisited() {
    return this.routes.map(({ pattern }) => pattern).filter((pattern) => this.wants(pattern));
  }

  /** Keeps the page if it is the first of its route. */
  add(page: Page) {
    const pattern = this.patternOf(page.path);
    if (page.status === 200 && pattern && this.wants(pattern)) this.pages.set(pattern, page);
    return page;
  }

  /** The status is checked, so that a state cannot quietly turn into an error page. */
  addState(name: string, page: Page, status = 200) {
    if (page.status !== status) throw new Error(`“${name}” gave ${page.status}: ${page.text}`);
    this.pages.set(name, page);
    return page;
  }

  /** Opens the paths, then follows every link to a route that has no page yet. */
  async crawl(visitor: Visitor, ...paths: string[]) {
    const queue = new Set(paths);
    for (const path of queue) {
      if (!paths.includes(path) && !this.wants(this.patternOf(path))) continue;
      const { $ } = this.add(await visitor.get(path));
      for (const link of $('a[href^="/"]')) queue.add(String(link.attribs.href).replace(/#.*/, ''));
    }
  }

  private patternOf(path: string) {
    return this.routes.find(({ matches }) => matches.test(path.replace(/\?.*/, '')))?.pattern;
  }

  private wants(pattern: string | undefined) {
    return pattern !== undefined && !this.pages.has(pattern) && !NOT_PAGES.includes(pattern);
  }
}
