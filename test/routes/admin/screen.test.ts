import { beforeAll, describe, expect, it } from 'vitest';
import { adminRouter } from '../../../src/routes/admin/index.js';
import { signedInAdmin } from '../../support/admin.js';
import { addressOf, type Route, routesOf } from '../../support/routes.js';
import { useShop } from '../../support/shop.js';
import type { Visitor } from '../../support/visitor.js';

type Target = Pick<Route, 'method'> & { path: string };

const OPEN_TO_ALL = ['/admin/sign-in', '/admin/sign-in/code', '/admin/setup'];
const CATALOGUE =
  'products|departments|categories|attributes|imports|edits|sales|search|pages|reviews|alerts';
const shop = useShop();
let routes: Target[];

async function unexpected(
  visitor: Visitor,
  tried: Target[],
  token: string,
  isRight: (status: number, location: string) => boolean,
) {
  const wrong: string[] = [];
  for (const { method, path } of tried) {
    const request = visitor.agent[method](path);
    const { status, headers } = await (method === 'get'
      ? request
      : request.type('form').send({ _csrf: token }));
    if (!isRight(status, headers.location ?? '')) wrong.push(`${method} ${path} gave ${status}`);
  }
  return wrong;
}

beforeAll(() => {
  routes = routesOf(adminRouter(shop.services), '/admin')
    .map((route) => ({ method: route.method, path: addressOf(route, '1') }))
    .filter(({ path }) => !OPEN_TO_ALL.includes(path));
  expect(routes).toContainEqual({ method: 'post', path: '/admin/products/1/delete' });
});

describe('the menu', () => {
  async function linksOf(role: 'owner' | 'supplier') {
    const visitor = await signedInAdmin(shop, role);
    const { $ } = await visitor.get('/admin');
    return {
      visitor,
      links: $('.side-group a')
        .toArray()
        .map((link) => String(link.attribs.href)),
    };
  }

  it('leads an owner to every screen, each of which marks its own entry', async () => {
    const { visitor, links } = await linksOf('owner');
    expect(links).toEqual(expect.arrayContaining(['/admin', '/admin/orders', '/admin/activity']));
    for (const link of links) {
      const page = await visitor.get(link);
      expect([page.status, page.$('.side [aria-current]').attr('href')]).toEqual([200, link]);
    }
  });

  it('shows a supplier only what they may open, and no other spelling of an address gets further', async () => {
    const { visitor, links } = await linksOf('supplier');
    expect(links).toEqual(['/admin/fulfilment']);
    expect((await visitor.get('/admin/ORDERS')).status).toBe(403);
    for (const path of ['/admin//orders', '/admin/%6Frders', '/admin/fulfilment/%2E%2E/orders']) {
      expect([403, 404]).toContain((await visitor.get(path)).status);
    }
  });
});

describe('every admin route', () => {
  it('sends a stranger to sign in, even with a valid form token', async () => {
    const stranger = shop.visitor();
    const token = String((await stranger.get('/admin/sign-in')).$('[name=_csrf]').val());
    const toSignIn = (status: number, location: string) =>
      status === 303 && location.startsWith('/admin/sign-in');
    expect(await unexpected(stranger, routes, token, toSignIn)).toEqual([]);
  });

  it.each([
    ['supplier', 'fulfilment', '/admin/fulfilment'],
    ['orders', 'orders(?!/settings)|fulfilment|customers|carts|find', '/admin/orders'],
    ['catalog', `${CATALOGUE}|find`, '/admin/products'],
    [
      'read-only',
      `${CATALOGUE}|orders(?!/settings)|fulfilment|customers|carts|discounts|campaigns|find`,
      '/admin',
    ],
  ] as const)(
    'opens to the role %s only if it is among %s, or their own account',
    async (role, areas, home) => {
      const person = await signedInAdmin(shop, role);
      const isTheirs = ({ method, path }: Target) =>
        /^\/admin\/account\b/.test(path) ||
        (new RegExp(`^/admin($|/(${areas})($|/))`).test(path) && (method === 'get' || role !== 'read-only'));
      const tried = routes.filter(({ path }) => path !== '/admin/sign-out');
      const others = tried.filter((route) => !isTheirs(route));
      expect(await unexpected(person, others, person.token, (status) => status === 403)).toEqual([]);
      expect(
        await unexpected(
          person,
          tried.filter(isTheirs),
          person.token,
          (status) => status !== 403 && status < 500,
        ),
      ).toEqual([]);
      expect((await person.get('/admin')).path).toBe(home);
    },
  );

  it('refuses an owner’s post without the token, as a form and as an upload', async () => {
    const owner = await signedInAdmin(shop);
    const posts = routes.filter(({ method }) => method === 'post');
    expect(await unexpected(owner, posts, '', (status) => status === 403)).toEqual([]);
    for (const { path } of posts) {
      expect((await owner.agent.post(path).field('name', 'Hats')).status, path).toBe(403);
    }
  });

  it('answers an owner’s empty form or unknown id without a fault', async () => {
    const owner = await signedInAdmin(shop);
    const staying = routes.filter(({ path }) => path !== '/admin/sign-out');
    expect(await unexpected(owner, staying, owner.token, (status) => status < 500)).toEqual([]);
  });
});
