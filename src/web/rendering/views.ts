import compression from 'compression';
import express, { type Express, type RequestHandler, Router } from 'express';
import type { Theme } from '../../integrations/theme.js';
import type { Services } from '../../services/services.js';
import { compressPages } from '../middleware/compress-pages.js';

export function useViews(app: Express, { config, templates }: Pick<Services, 'config' | 'templates'>): void {
  class View {
    readonly path: string;

    constructor(name: string) {
      this.path = `${name}.njk`;
    }

    render(values: object, done: (error: Error | null, html: string | null) => void): void {
      templates.renderPage(this.path, values, done);
    }
  }
  app.set('view', View);
  app.enable('view cache');
  app.locals.baseUrl = config.baseUrl;
  compressPages(app);
}

/** An address with another version gets today's file, but may not keep it. */
export function assets({ assetFolders, assetVersion }: Theme): Router {
  const router = Router().use(compression());
  for (const folder of assetFolders) {
    router.use(
      `/${assetVersion}`,
      express.static(folder, { immutable: true, maxAge: '1y', redirect: false }),
    );
  }
  for (const folder of assetFolders) router.use('/:version', express.static(folder, { redirect: false }));
  return router;
}

/** What every layout reads. It needs no query, so an error page has it even when the database is down. */
export function pageLocals({
  settings,
  navigation,
}: Pick<Services, 'settings' | 'navigation'>): RequestHandler {
  return (req, res, next) => {
    res.setHeader('Cache-Control', 'private, no-cache');
    Object.assign(res.locals, {
      shop: settings.shop,
      navigation: navigation.current,
      currentPath: req.path,
      // Where signing in leads back to.
      returnPath: req.method === 'GET' && !req.path.startsWith('/account') ? req.originalUrl : undefined,
    });
    next();
  };
}

export function refreshMemory({
  revisions,
  settings,
  navigation,
}: Pick<Services, 'revisions' | 'settings' | 'navigation'>): RequestHandler {
  return async (_req, res, next) => {
    await revisions.refresh();
    Object.assign(res.locals, { shop: settings.shop, navigation: navigation.current });
    next();
  };
}
