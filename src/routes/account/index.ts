import { Router } from 'express';
import type { Services } from '../../services/services.js';
import { requireCustomer } from '../../web/auth/customer.js';
import { requireToken } from '../../web/auth/forgery.js';
import { addressesRouter } from './addresses.js';
import { ownAlertsRouter } from './alerts.js';
import { detailsRouter } from './details.js';
import { passwordResetRouter } from './password-reset.js';
import { privacyRouter } from './privacy.js';
import { registrationRouter } from './registration.js';
import { ownReviewsRouter } from './reviews.js';
import { signInRouter } from './sign-in.js';

const OPEN_TO_GUESTS = [signInRouter, registrationRouter, passwordResetRouter];
const FOR_CUSTOMERS = [detailsRouter, addressesRouter, ownReviewsRouter, ownAlertsRouter, privacyRouter];

export function accountRouter(services: Services): Router {
  const router = Router();
  router.use('/account', requireToken);
  for (const pages of OPEN_TO_GUESTS) router.use(pages(services));
  router.use('/account', requireCustomer);
  router.get('/account', (_req, res) => res.render('account/overview'));
  for (const pages of FOR_CUSTOMERS) router.use(pages(services));
  return router;
}
