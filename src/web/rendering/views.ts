import path from 'node:path';
import express, { type Express, type RequestHandler, Router } from 'express';
import type { Theme } from '../../integrations/theme.js';
import type { Services } from '../../services/services.js';

/** Express finds a view's file, and Nunjucks wants its name within the theme, such as `catalog/front.njk`. */
function templateName({ viewFolders }: Theme, file: string): string {
  const folder = viewFolders.find((candidate) => file.startsWith(candidate + path.sep)) ?? '';
  return path.relative(folder, file).replaceAll(path.sep, '/');
}

export function useViews(
  app: Express,
  { config, templates, theme }: Pick<Services, 'config' | 'templates' | 'theme'>,
): void {
  app.engine('njk', (file, values, done) =>
    templates.renderPage(templateName(theme, file), values, (error, html) => done(error, html ?? undefined)),
  );
  app.set('view engine', 'njk');
  app.set('views', theme.viewFolders);
  app.enable('view cache');
  app.locals.baseUrl = config.baseUrl;
}

/** An address with another version gets today's file, but may not keep it. */
export function assets({ assetFolders, assetVersion, libraries }: Theme): Router {
  const router = Router();
  const sources = [
    ...assetFolders.map((folder) => ({ at: '', folder })),
    ...[...libraries].map(([name, folder]) => ({ at: `/vendor/${name}`, folder })),
  ];
  for (const { at, folder } of sources)
    router.use(
      `/${assetVersion}${at}`,
      express.static(folder, { immutable: true, maxAge: '1y', redirect: false }),
    );
  for (const { at, folder } of sources)
    router.use(`/:version${at}`, express.static(folder, { redirect: false }));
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
