import cookieParser from 'cookie-parser';
import express, { type Express } from 'express';
import { adminRouter } from './routes/admin/index.js';
import { seoRouter } from './routes/catalog/seo.js';
import { storefrontRouter } from './routes/index.js';
import { unsubscribeRouter } from './routes/mail.js';
import { gatewayCallbacksRouter } from './routes/payments/callbacks.js';
import { imagesRouter } from './routes/pictures.js';
import { healthRouter } from './routes/system.js';
import type { Services } from './services/services.js';
import { offerToken, refuseOtherSites } from './web/auth/forgery.js';
import { parseQuery, refuseNulInPath } from './web/forms/request.js';
import { compressPages } from './web/middleware/compress-pages.js';
import { shedLoad } from './web/middleware/load-shedding.js';
import { logRequests } from './web/middleware/request-log.js';
import { securityHeaders } from './web/middleware/security-headers.js';
import { errorPages, noSuchPage } from './web/rendering/error-pages.js';
import { offerNotices } from './web/rendering/notices.js';
import { assets, pageLocals, refreshMemory, useViews } from './web/rendering/views.js';

export function createApp(services: Services): Express {
  const { config } = services;
  const app = express();
  app.set('trust proxy', config.trustProxy);
  app.set('query parser', parseQuery);
  app.disable('etag');
  useViews(app, services);

  app.use(securityHeaders(config.baseUrl), compressPages());
  app.use('/assets', assets(services.theme));
  app.use(healthRouter(services), imagesRouter(services), errorPages(services));
  app.use(logRequests(services.log), pageLocals(services));
  app.use(cookieParser(services.secret), offerNotices, offerToken);
  app.use(shedLoad(), refuseNulInPath, refreshMemory(services));
  app.use(seoRouter(services));

  // These come from other sites by design, and prove themselves by a signature or a token.
  app.use(gatewayCallbacksRouter(services), unsubscribeRouter(services));

  app.use(refuseOtherSites(config.baseUrl));
  app.use('/admin', adminRouter(services));
  app.use(storefrontRouter(services));
  app.use(noSuchPage, errorPages(services, 'error'));
  return app;
}
