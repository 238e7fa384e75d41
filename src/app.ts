import compression from 'compression';
import cookieParser from 'cookie-parser';
import express, { type Express } from 'express';
import { adminRouter } from './routes/admin/index.js';
import { gatewayCallbacksRouter } from './routes/gateway-callbacks.js';
import { healthRouter } from './routes/health.js';
import { imagesRouter } from './routes/images.js';
import { storefrontRouter } from './routes/index.js';
import { seoRouter } from './routes/seo.js';
import { unsubscribeRouter } from './routes/unsubscribe.js';
import type { Services } from './services/index.js';
import { errorPages, noSuchPage } from './web/error-pages.js';
import { offerToken, refuseOtherSites } from './web/forgery.js';
import { parseQuery, refuseNulInPath } from './web/input.js';
import { shedLoad } from './web/load-shedding.js';
import { offerNotices } from './web/notices.js';
import { logRequests } from './web/request-log.js';
import { securityHeaders } from './web/security-headers.js';
import { assets, pageLocals, refreshMemory, useViews } from './web/views.js';

export function createApp(services: Services): Express {
  const { config } = services;
  const app = express();
  app.set('trust proxy', config.trustProxy);
  app.set('query parser', parseQuery);
  app.disable('etag');
  useViews(app, services);

  app.use(securityHeaders(config.baseUrl));
  app.use('/assets', assets(services.theme));
  app.use(healthRouter(services), imagesRouter(services), errorPages(services));
  app.use(logRequests(services.log), pageLocals(services));
  app.use(cookieParser(services.secret), offerNotices, offerToken);
  app.use(shedLoad(), refuseNulInPath, refreshMemory(services));
  app.use(seoRouter(services));

  // These come from other sites by design, and prove themselves by a signature or a token.
  app.use(gatewayCallbacksRouter(services), unsubscribeRouter(services));

  app.use(refuseOtherSites(config.baseUrl));
  app.use('/admin', compression(), adminRouter(services));
  app.use(storefrontRouter(services));
  app.use(noSuchPage, errorPages(services, 'error'));
  return app;
}
