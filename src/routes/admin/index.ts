import { type RequestHandler, Router } from 'express';
import { demoSettings } from '../../domain/demo.js';
import type { Services } from '../../services/index.js';
import { recordActivity } from '../../web/activity.js';
import { errorPages, noSuchPage } from '../../web/error-pages.js';
import { requireToken } from '../../web/forgery.js';
import { readFormBody } from '../../web/input.js';
import { sessions } from '../../web/sessions.js';
import { requireStaff, STAFF_COOKIE } from '../../web/staff.js';
import { accountAdminRouter } from './account.js';
import { activityAdminRouter } from './activity.js';
import { alertsAdminRouter } from './alerts.js';
import { attributeRangesRouter } from './attributes/ranges.js';
import { attributeTypesRouter } from './attributes/types.js';
import { attributeValuesRouter } from './attributes/values.js';
import { campaignsAdminRouter } from './campaigns.js';
import { cartsAdminRouter } from './carts.js';
import { currencyAdminRouter } from './currency.js';
import { customersAdminRouter } from './customers.js';
import { dashboardAdminRouter } from './dashboard.js';
import { demoAdminRouter } from './demo.js';
import { discountsAdminRouter } from './discounts.js';
import { gatewaysAdminRouter } from './gateways.js';
import { importsAdminRouter } from './imports.js';
import { jobsAdminRouter } from './jobs.js';
import { ordersAdminRouter } from './orders/index.js';
import { outboxAdminRouter } from './outbox.js';
import { pagesAdminRouter } from './pages.js';
import { partnerAdminRouter } from './partner.js';
import { productEditorRouter } from './products/editor.js';
import { productPicturesRouter } from './products/pictures.js';
import { productTableRouter } from './products/table.js';
import { relatedAdminRouter } from './related.js';
import { reviewsAdminRouter } from './reviews.js';
import { searchAdminRouter } from './search.js';
import { sectionsAdminRouter } from './sections.js';
import { settingsAdminRouter } from './settings.js';
import { shippingAdminRouter } from './shipping.js';
import { signInRouter } from './sign-in.js';
import { staffAdminRouter } from './staff.js';
import { twoStepAdminRouter } from './two-step.js';

const SCREENS = [
  accountAdminRouter,
  activityAdminRouter,
  alertsAdminRouter,
  attributeRangesRouter,
  attributeTypesRouter,
  attributeValuesRouter,
  campaignsAdminRouter,
  cartsAdminRouter,
  currencyAdminRouter,
  customersAdminRouter,
  dashboardAdminRouter,
  demoAdminRouter,
  discountsAdminRouter,
  gatewaysAdminRouter,
  importsAdminRouter,
  jobsAdminRouter,
  ordersAdminRouter,
  outboxAdminRouter,
  pagesAdminRouter,
  partnerAdminRouter,
  productEditorRouter,
  productPicturesRouter,
  productTableRouter,
  relatedAdminRouter,
  reviewsAdminRouter,
  searchAdminRouter,
  sectionsAdminRouter,
  settingsAdminRouter,
  shippingAdminRouter,
  staffAdminRouter,
  twoStepAdminRouter,
];

/**
 * A multipart form's token cannot be read before its files are. Such a form posts to a path that ends in
 * `/upload`, whose route lists its own parser and then `requireToken`. Anywhere else it is refused.
 */
const requireTokenUnlessUpload: RequestHandler = (req, res, next) => {
  if (req.path.endsWith('/upload') && req.is('multipart')) return next();
  return requireToken(req, res, next);
};

function adminLocals({ settings }: Pick<Services, 'settings'>): RequestHandler {
  return (_req, res, next) => {
    res.set('Cache-Control', 'no-store');
    res.locals.demoActive = settings.read(demoSettings).active;
    next();
  };
}

export function adminRouter(services: Services): Router {
  const router = Router();
  router.use(adminLocals(services), sessions(services, STAFF_COOKIE), signInRouter(services));
  router.use(requireStaff(services), recordActivity(services));
  router.use(readFormBody({ bytes: 4_000_000, fields: 10_000 }), requireTokenUnlessUpload);
  for (const screenRouter of SCREENS) router.use(screenRouter(services));
  router.use(noSuchPage, errorPages(services, 'admin/error'));
  return router;
}
