import { Router } from 'express';
import type { Services } from '../../../services/services.js';
import { orderDocumentsRouter } from './documents.js';
import { fulfilmentRouter } from './fulfilment.js';
import { orderListRouter } from './list.js';
import { orderRouter } from './order.js';
import { orderSettingsRouter } from './settings.js';

export function ordersAdminRouter(services: Services): Router {
  // `/orders/:id` comes last, or it would take the other addresses for numbers.
  const screens = [orderListRouter, orderSettingsRouter, fulfilmentRouter, orderDocumentsRouter, orderRouter];
  return Router().use(screens.map((screen) => screen(services)));
}
