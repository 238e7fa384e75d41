import { Router } from 'express';
import { STATUS_LABELS } from '../../../domain/orders/staff-view.js';
import { hasPermission, type Permission } from '../../../domain/staff.js';
import { paging } from '../../../platform/paging.js';
import { withQuery } from '../../../platform/urls.js';
import { findProductIds, findProductTableRows } from '../../../repositories/catalog/product-table.js';
import { listCustomers } from '../../../repositories/customers/customers.js';
import { searchOrders } from '../../../repositories/orders/search.js';
import type { Services } from '../../../services/services.js';
import { currentStaff } from '../../../web/auth/staff.js';
import { queryText } from '../../../web/forms/request.js';
import { numberOrBuyer } from '../orders/list.js';
import type { MenuGroup, Screen } from '../screen.js';

type FindServices = Pick<Services, 'db' | 'settings'>;

const SHOWN = 8;
/** One more is read than is shown, which tells whether there are others. */
const FIRST = paging(1, SHOWN + 1, SHOWN + 1);
const MAX_SEARCH_LENGTH = 200;

interface Hit {
  path: string;
  label: string;
  detail?: string;
}

interface Source {
  name: string;
  permission: Permission;
  /** The screen that lists every match. */
  list: string;
  find(services: FindServices, q: string): Promise<Hit[]>;
}

const SOURCES: Source[] = [
  {
    name: 'Orders',
    permission: 'orders',
    list: '/admin/orders',
    async find({ db, settings: { locale } }, q): Promise<Hit[]> {
      return (await searchOrders(db, numberOrBuyer(q), FIRST)).map((order) => ({
        path: `/admin/orders/${order.id}`,
        label: `Order ${order.id}, ${order.buyerName}`,
        detail: `${STATUS_LABELS[order.status]} · ${locale.date(order.placedAt)}`,
      }));
    },
  },
  {
    name: 'Products',
    permission: 'catalog',
    list: '/admin/products',
    async find({ db }, q): Promise<Hit[]> {
      const rows = await findProductTableRows(db, await findProductIds(db, { q }, FIRST.pageSize));
      return rows.map(({ id, name, sku, published }) => ({
        path: `/admin/products/${id}`,
        label: name,
        detail: [sku, !published && 'Draft'].filter(Boolean).join(' · '),
      }));
    },
  },
  {
    name: 'Customers',
    permission: 'customers',
    list: '/admin/customers',
    async find({ db }, q): Promise<Hit[]> {
      const customers = await listCustomers(db, { text: q, optedInOnly: false }, FIRST);
      return customers.map(({ id, name, email }) => ({
        path: `/admin/customers/${id}`,
        label: name,
        detail: email,
      }));
    },
  },
];

/** Each typed word begins a word of the screen's label or keywords. */
function findScreens(menu: MenuGroup[], q: string): Hit[] {
  const typed = q.toLowerCase().split(/\s+/);
  return menu
    .flatMap(({ links }) => links)
    .filter(({ label, keywords = '' }) =>
      typed.every((word) => ` ${label} ${keywords}`.toLowerCase().includes(` ${word}`)),
    );
}

function findRouter(services: FindServices): Router {
  return Router().get('/find', async (req, res) => {
    const q = queryText(req, 'for').trim().slice(0, MAX_SEARCH_LENGTH);
    const open = SOURCES.filter(({ permission }) => q && hasPermission(currentStaff(res), permission));
    const found = await Promise.all(
      open.map(async ({ name, list, find }) => {
        const hits = await find(services, q);
        return { name, hits: hits.slice(0, SHOWN), all: hits.length > SHOWN && withQuery(list, { q }) };
      }),
    );
    const groups = [{ name: 'Screens', hits: q ? findScreens(res.locals.menu, q) : [] }, ...found];
    res.render('admin/find', { sought: q, groups: groups.filter(({ hits }) => hits.length > 0) });
  });
}

export const findScreen: Screen = { paths: ['/find'], permission: 'find', routers: [findRouter] };
