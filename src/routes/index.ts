import { Router } from 'express';
import type { Services } from '../services/index.js';
import { cartSummary } from '../web/cart-summary.js';
import { identifyCustomer } from '../web/customer.js';
import { readFormBody } from '../web/input.js';
import { SHOPPER_COOKIE, sessions } from '../web/sessions.js';
import { accountRouter } from './account/index.js';
import { alertsRouter } from './alerts.js';
import { cartRouter } from './cart.js';
import { catalogRouter } from './catalog.js';
import { checkoutRouter } from './checkout/index.js';
import { ordersRouter } from './orders.js';
import { pagesRouter } from './pages.js';
import { partnerRouter } from './partner.js';
import { productRouter } from './product.js';
import { reviewsRouter } from './reviews.js';
import { searchRouter } from './search.js';
import { wishlistRouter } from './wishlist/index.js';

const AREAS = [
  partnerRouter,
  catalogRouter,
  productRouter,
  searchRouter,
  cartRouter,
  wishlistRouter,
  pagesRouter,
  reviewsRouter,
  alertsRouter,
  checkoutRouter,
  ordersRouter,
  accountRouter,
];

export function storefrontRouter(services: Services): Router {
  const router = Router();
  router.use(readFormBody({ bytes: 200_000, fields: 1000 }));
  router.use(sessions(services, SHOPPER_COOKIE), identifyCustomer(services), cartSummary(services));
  for (const areaRouter of AREAS) router.use(areaRouter(services));
  return router;
}
