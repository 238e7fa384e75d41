import { Router } from 'express';
import { sum } from '../../domain/checkout.js';
import { plotSales } from '../../domain/reports.js';
import { addDays, dayOf, startOfDay } from '../../platform/days.js';
import { countOrders, searchOrders } from '../../repositories/orders/search.js';
import {
  findBestSellers,
  findDailySales,
  findLowStock,
  LOW_STOCK,
  MAX_RANKED_ORDERS,
} from '../../repositories/reports/dashboard.js';
import { countReviewsByStatus } from '../../repositories/reviews/moderation.js';
import { findMailTrouble } from '../../services/mail/trouble.js';
import type { Services } from '../../services/services.js';
import { setUpSteps } from '../../services/settings/set-up.js';
import { queryText } from '../../web/forms/request.js';
import type { Screen } from './screen.js';

const PERIODS = [7, 30, 90];
const DEFAULT_PERIOD = 30;
const LIST_LENGTH = 6;
const MAX_COUNTED = 10_000;

function dashboardAdminRouter(services: Services): Router {
  const { db, settings } = services;

  async function salesOver(period: number): Promise<object> {
    const { timeZone, currency } = settings.shop;
    const today = dayOf(db.clock.now(), timeZone);
    const days = Array.from({ length: period }, (_, place) => addDays(today, place + 1 - period));
    const starts = days.map((day) => startOfDay(day, timeZone));
    const daily = await findDailySales(db, { days, starts, currency });
    const total = (figure: 'amount' | 'orders' | 'samples'): number => sum(daily.map((day) => day[figure]));
    return {
      amount: total('amount'),
      orders: total('orders'),
      samples: total('samples'),
      starts,
      plot: plotSales(daily),
      bestSellers: await findBestSellers(db, starts[0] ?? db.clock.now(), LIST_LENGTH),
      rankedOrders: Math.min(total('orders'), MAX_RANKED_ORDERS),
    };
  }

  async function waitingWork(): Promise<object> {
    return {
      attention: await countOrders(db, { status: 'attention' }, MAX_COUNTED),
      unpaid: await countOrders(db, { status: 'awaiting_payment' }, MAX_COUNTED),
      toConfirm: await countOrders(db, { status: 'awaiting_stock' }, MAX_COUNTED),
      toShip: await countOrders(db, { status: 'awaiting_shipment' }, MAX_COUNTED),
      reviews: (await countReviewsByStatus(db, '')).pending,
      troubled: await searchOrders(db, { status: 'attention' }, { pageSize: LIST_LENGTH, offset: 0 }),
    };
  }

  return Router().get('/', async (req, res) => {
    const period = PERIODS.find((days) => String(days) === queryText(req, 'days')) ?? DEFAULT_PERIOD;
    const [sales, waiting, steps, lowStock, troubles] = await Promise.all([
      salesOver(period),
      waitingWork(),
      setUpSteps(services),
      findLowStock(db, LIST_LENGTH),
      findMailTrouble(db),
    ]);
    res.render('admin/dashboard', {
      title: 'Dashboard',
      periods: PERIODS,
      lowStockBound: LOW_STOCK,
      ...{ period, sales, waiting, steps, lowStock, troubles },
      // A theme's copy of the released template reads this.
      mailTrouble: troubles.holdups[0],
    });
  });
}

export const dashboardScreen: Screen = {
  paths: ['/'],
  permission: 'reports',
  menu: { group: '', label: 'Dashboard' },
  routers: [dashboardAdminRouter],
};
