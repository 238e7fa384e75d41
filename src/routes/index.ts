import { Router } from 'express';
import type { Services } from '../services/services.js';
import { identifyCustomer } from '../web/auth/customer.js';
import { hasCookie, SHOPPER_COOKIE, sessions } from '../web/auth/sessions.js';
import { answerOnce } from '../web/forms/answer-once.js';
import { readFormBody } from '../web/forms/request.js';
import { accountRouter } from './account/index.js';
import { cartRouter } from './cart/index.js';
import { cartSummary } from './cart/summary.js';
import { catalogRouter } from './catalog/index.js';
import { productRouter } from './catalog/product.js';
import { removedSectionsRouter } from './catalog/removed-sections.js';
import { checkoutRouter } from './checkout/index.js';
import { pagesRouter } from './content.js';
import { filtersRouter } from './filters/index.js';
import { alertsRouter } from './inventory.js';
import { ordersRouter } from './orders.js';
import { partnerRouter } from './partner.js';
import { reviewsRouter } from './reviews/index.js';
import { searchRouter } from './search/index.js';
import { wishlistRouter } from './wishlist/index.js';

/** These never read or write the session themselves. Filters follow search, which has `/search/suggestions`. */
const BROWSING_AREAS = [
  partnerRouter,
  removedSectionsRouter,
  catalogRouter,
  searchRouter,
  filtersRouter,
  productRouter,
];

const AREAS = [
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
  const withSession = sessions(services, SHOPPER_COOKIE);
  const recognise = Router().use(withSession, identifyCustomer(services), cartSummary(services));
  router.use(readFormBody({ bytes: 200_000, fields: 1000 }), answerOnce(services));
  router.use((req, res, next) => (hasCookie(req, SHOPPER_COOKIE) ? recognise(req, res, next) : next()));
  for (const areaRouter of BROWSING_AREAS) router.use(areaRouter(services));
  router.use(withSession);
  for (const areaRouter of AREAS) router.use(areaRouter(services));
  return router;
}
