import type { Screen } from '../screen.js';
import { orderDocumentsRouter } from './documents.js';
import { orderListRouter } from './list.js';
import { orderRouter } from './order.js';
import { orderSettingsRouter } from './settings.js';

export const ordersScreen: Screen = {
  paths: ['/orders'],
  permission: 'orders',
  menu: { group: 'Sales', label: 'Orders' },
  // `/orders/:id` comes last, or it would take the other addresses for numbers.
  routers: [orderListRouter, orderSettingsRouter, orderDocumentsRouter, orderRouter],
};
