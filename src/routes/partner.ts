import { Router } from 'express';
import { partnerSettings, searchOf, showableItems } from '../domain/partner.js';
import { amazonAccount } from '../integrations/partner/amazon-account.js';
import { findPartnerFeed } from '../repositories/partner.js';
import type { Services } from '../services/services.js';
import { allowOrigins } from '../web/middleware/security-headers.js';

/** Comes before the other storefront routers, since it gives their header the department's link. */
export function partnerRouter({
  config,
  db,
  settings,
}: Pick<Services, 'config' | 'db' | 'settings'>): Router {
  const router = Router();
  const account = amazonAccount(config.environment);
  if (account.state !== 'ready') return router;

  router.use((_req, res, next) => {
    const { enabled, title } = settings.read(partnerSettings);
    if (!enabled) return next('router');
    res.locals.partnerTitle = title;
    next();
  });

  router.get('/partner', async (_req, res) => {
    const partner = settings.read(partnerSettings);
    const feed = await findPartnerFeed(db, searchOf(partner));
    const items = showableItems(feed, db.clock.now());
    allowOrigins(res, { 'img-src': [account.pictureOrigin] });
    res.render('partner/department', {
      items,
      partner: {
        marketplace: partner.marketplace,
        pricedAt: items.some((item) => item.price) ? feed?.fetchedAt : null,
        timeZone: settings.shop.timeZone,
      },
    });
  });

  return router;
}
