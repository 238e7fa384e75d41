import { type RequestHandler, Router } from 'express';
import { demoSettings } from '../../domain/demo.js';
import type { Services } from '../../services/services.js';
import { requireToken } from '../../web/auth/forgery.js';
import { sessions } from '../../web/auth/sessions.js';
import { requireStaff, STAFF_COOKIE } from '../../web/auth/staff.js';
import { readFormBody } from '../../web/forms/request.js';
import { errorPages, noSuchPage } from '../../web/rendering/error-pages.js';
import { cartsAdminRouter } from './cart.js';
import { productEditorRouter } from './catalog/product-editor.js';
import { productPicturesRouter } from './catalog/product-pictures.js';
import { productTableRouter } from './catalog/product-table.js';
import { relatedAdminRouter } from './catalog/related-products.js';
import { sectionsAdminRouter } from './catalog/sections.js';
import { pagesAdminRouter } from './content.js';
import { customersAdminRouter } from './customers.js';
import { demoAdminRouter } from './demo.js';
import { attributeRangesRouter } from './filters/ranges.js';
import { attributeTypesRouter } from './filters/types.js';
import { attributeValuesRouter } from './filters/values.js';
import { importsAdminRouter } from './import/imports.js';
import { alertsAdminRouter } from './inventory.js';
import { outboxAdminRouter } from './mail.js';
import { ordersAdminRouter } from './orders/index.js';
import { partnerAdminRouter } from './partner.js';
import { gatewaysAdminRouter } from './payments.js';
import { campaignsAdminRouter } from './promotions/campaigns.js';
import { discountsAdminRouter } from './promotions/discounts.js';
import { dashboardAdminRouter } from './reports.js';
import { reviewsAdminRouter } from './reviews.js';
import { searchAdminRouter } from './search.js';
import { currencyAdminRouter } from './settings/currency.js';
import { settingsAdminRouter } from './settings/shop.js';
import { shippingAdminRouter } from './shipping/regions.js';
import { accountAdminRouter } from './staff/account.js';
import { staffAdminRouter } from './staff/accounts.js';
import { activityAdminRouter } from './staff/activity.js';
import { recordActivity } from './staff/record-activity.js';
import { signInRouter } from './staff/sign-in.js';
import { twoStepAdminRouter } from './staff/two-step.js';
import { jobsAdminRouter } from './system.js';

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
