import { pipeline } from 'node:stream/promises';
import { type Request, Router } from 'express';
import { STATUS_LABELS } from '../../../domain/orders/staff-view.js';
import { ORDER_STATUSES } from '../../../domain/orders/transitions.js';
import { dayOf, endOfDay, isDay, startOfDay } from '../../../platform/days.js';
import { paging } from '../../../platform/paging.js';
import { findCustomer } from '../../../repositories/customers/customers.js';
import { countOrders, type OrderSearch, searchOrders } from '../../../repositories/orders/search.js';
import { ordersCsv } from '../../../services/orders/export.js';
import type { OrderServices } from '../../../services/orders/services.js';
import { pageNumber, parseId, queryText } from '../../../web/forms/request.js';
import { HttpError } from '../../../web/rendering/http-error.js';

const PAGE_SIZE = 50;
const MAX_LISTED = 10_000;
const MAX_SEARCH_LENGTH = 254;

const STATUS_OPTIONS = [
  { value: 'attention', label: 'Needs attention' } as const,
  ...ORDER_STATUSES.map((value) => ({ value, label: STATUS_LABELS[value] })),
];

type Query = Record<'q' | 'status' | 'from' | 'to' | 'customer', string>;

function readQuery(req: Request): Query {
  const text = (name: keyof Query): string => queryText(req, name).slice(0, MAX_SEARCH_LENGTH);
  return {
    q: text('q'),
    status: text('status'),
    from: text('from'),
    to: text('to'),
    customer: text('customer'),
  };
}

export function numberOrBuyer(q: string): OrderSearch {
  const number = parseId(q.replace(/^#/, ''));
  return number ? { number } : { buyer: q };
}

/** A filter that cannot be read is refused: dropping it would export more than was asked for. */
function searchFor({ q, status, from, to, customer }: Query, timeZone: string): OrderSearch {
  const refuse = (text: string): never => {
    throw new HttpError(400, { text });
  };
  if ([from, to].some((day) => day && !isDay(day))) refuse('Write each date like 2030-12-31.');
  return {
    ...numberOrBuyer(q),
    customerId: customer ? (parseId(customer) ?? refuse('That is not a customer’s number.')) : undefined,
    status: status
      ? (STATUS_OPTIONS.find(({ value }) => value === status)?.value ?? refuse('No order has that status.'))
      : undefined,
    placedFrom: from ? startOfDay(from, timeZone) : undefined,
    placedBefore: to ? endOfDay(to, timeZone) : undefined,
  };
}

export function orderListRouter(services: OrderServices): Router {
  const { db, settings } = services;
  const router = Router();

  router.get('/orders', async (req, res) => {
    const query = readQuery(req);
    const search = searchFor(query, settings.shop.timeZone);
    const count = await countOrders(db, search, MAX_LISTED + 1);
    const page = paging(pageNumber(req), PAGE_SIZE, Math.min(count, MAX_LISTED));
    res.render('admin/orders/list', {
      title: 'Orders',
      query,
      isFiltered: Object.values(query).some(Boolean),
      customer: search.customerId && (await findCustomer(db, search.customerId)),
      statusOptions: STATUS_OPTIONS,
      statusLabels: STATUS_LABELS,
      orders: page.page <= page.pageCount ? await searchOrders(db, search, page) : [],
      paging: page,
      hasMore: count > MAX_LISTED,
    });
  });

  router.get('/orders/export.csv', async (req, res) => {
    const { timeZone } = settings.shop;
    const search = searchFor(readQuery(req), timeZone);
    res.attachment(`orders-${dayOf(db.clock.now(), timeZone)}.csv`);
    await pipeline(ordersCsv(services, search), res).catch((error: NodeJS.ErrnoException) => {
      const wasAbandoned = error.code === 'ERR_STREAM_PREMATURE_CLOSE';
      if (!wasAbandoned) throw error;
    });
  });

  return router;
}
