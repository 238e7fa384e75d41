import { type RequestHandler, Router } from 'express';
import { demoSettings } from '../../domain/demo.js';
import { hasPermission, type Permission } from '../../domain/staff.js';
import type { Services } from '../../services/services.js';
import { requireToken } from '../../web/auth/forgery.js';
import { sessions } from '../../web/auth/sessions.js';
import { currentStaff, requireStaff, STAFF_COOKIE } from '../../web/auth/staff.js';
import { answerOnce } from '../../web/forms/answer-once.js';
import { readFormBody } from '../../web/forms/request.js';
import { errorPages, noSuchPage } from '../../web/rendering/error-pages.js';
import { cartsScreen } from './cart.js';
import { editsScreen, productsScreen, salesScreen, sectionsScreen } from './catalog/index.js';
import { pagesScreen } from './content.js';
import { customersScreen } from './customers.js';
import { demoScreen } from './demo.js';
import { filtersScreen } from './filters/index.js';
import { importScreen } from './import/index.js';
import { stockAlertsScreen } from './inventory.js';
import { outboxScreen } from './mail.js';
import { fulfilmentScreen } from './orders/fulfilment.js';
import { ordersScreen } from './orders/index.js';
import { partnerScreen } from './partner.js';
import { paymentsScreen } from './payments.js';
import { campaignsScreen } from './promotions/campaigns.js';
import { discountsScreen } from './promotions/discounts.js';
import { dashboardScreen } from './reports.js';
import { reviewsScreen } from './reviews.js';
import { landingPath, menuFor, screenRouter } from './screen.js';
import { searchScreen } from './search/index.js';
import { settingsScreen } from './settings/index.js';
import { shippingScreen } from './shipping/regions.js';
import { ownAccountScreen } from './staff/account.js';
import { staffScreen } from './staff/accounts.js';
import { activityScreen } from './staff/activity.js';
import { findScreen } from './staff/find.js';
import { recordActivity } from './staff/record-activity.js';
import { signInRouter } from './staff/sign-in.js';
import { jobsScreen } from './system.js';

const SCREENS = [
  dashboardScreen,
  ordersScreen,
  fulfilmentScreen,
  customersScreen,
  cartsScreen,
  productsScreen,
  sectionsScreen,
  filtersScreen,
  importScreen,
  editsScreen,
  partnerScreen,
  reviewsScreen,
  stockAlertsScreen,
  pagesScreen,
  searchScreen,
  salesScreen,
  discountsScreen,
  campaignsScreen,
  settingsScreen,
  shippingScreen,
  paymentsScreen,
  staffScreen,
  outboxScreen,
  jobsScreen,
  activityScreen,
  demoScreen,
  findScreen,
  ownAccountScreen,
];

/**
 * A multipart form's token cannot be read before its files are. Such a form posts to a path that ends in
 * `/upload`, whose route lists its own parser and then `requireToken` and `answerOnce`. Anywhere else it is refused.
 */
const requireTokenUnlessUpload: RequestHandler = (req, res, next) => {
  if (req.path.endsWith('/upload') && req.is('multipart')) return next();
  return requireToken(req, res, next);
};

/** Only a browser that has signed in at some time may send a large form. */
function readAdminForms(): Router {
  return Router()
    .use(['/sign-in', '/setup'], readFormBody({ bytes: 20_000, fields: 20 }))
    .use((req, _res, next) => next(req.signedCookies[STAFF_COOKIE.name] ? undefined : 'router'))
    .use(readFormBody({ bytes: 4_000_000, fields: 10_000 }));
}

function adminLocals({ settings }: Pick<Services, 'settings'>): RequestHandler {
  return (_req, res, next) => {
    res.set('Cache-Control', 'no-store');
    res.locals.demoActive = settings.read(demoSettings).active;
    next();
  };
}

/** Somebody whose menu lacks the dashboard is sent from there to the first screen that it has. */
const offerMenu: RequestHandler = (req, res, next) => {
  const staff = currentStaff(res);
  res.locals.menu = menuFor(SCREENS, staff);
  res.locals.may = (permission: Permission): boolean => hasPermission(staff, permission);
  const home = req.method === 'GET' && req.path === '/' ? landingPath(SCREENS, staff) : '/admin';
  if (home === '/admin') next();
  else res.redirect(303, home);
};

export function adminRouter(services: Services): Router {
  const router = Router();
  router.use(adminLocals(services), readAdminForms(), answerOnce(services));
  router.use(sessions(services, STAFF_COOKIE), signInRouter(services, SCREENS));
  router.use(requireStaff(services), offerMenu, recordActivity(services));
  router.use(requireTokenUnlessUpload);
  for (const screen of SCREENS) router.use(screenRouter(screen, services));
  router.use(noSuchPage, errorPages(services, 'admin/error'));
  return router;
}
