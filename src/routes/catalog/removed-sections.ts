import { type Request, type RequestHandler, Router } from 'express';
import type { SectionKind } from '../../domain/catalog/navigation.js';
import { removedSectionAt } from '../../domain/catalog/removed-sections.js';
import { withQuery } from '../../platform/urls.js';
import type { Services } from '../../services/services.js';
import { queryText } from '../../web/forms/request.js';
import { explainLink } from '../../web/rendering/notices.js';

type LinkServices = Pick<Services, 'navigation' | 'settings'>;

const KINDS: SectionKind[] = ['departments', 'categories'];
const WHOLE_SHOP = '/products';

/** Keeps the filters, the order and the page size. The page number meant a place in another list. */
function redirectRemoved({ navigation }: LinkServices, kind: SectionKind): RequestHandler<{ slug: string }> {
  return (req, res, next) => {
    const removed = removedSectionAt(navigation.current, kind, req.params.slug);
    if (!removed) return next();
    const path = (removed.section?.path ?? WHOLE_SHOP) + req.path.replace(/\/$/, '');
    const was = removed.fate === 'exists' ? undefined : `${kind}/${req.params.slug}`;
    // A browser must not remember the redirect, since the owner may create the section again.
    res.set('Cache-Control', 'no-cache');
    res.redirect(301, withQuery(path, { ...(req.query as Record<string, string>), page: undefined, was }));
  };
}

/** Only what is true of this listing is said, whatever the address claims. */
function explanation({ navigation, settings }: LinkServices, req: Request): string | undefined {
  const { t } = settings.locale;
  const [named, slug = ''] = queryText(req, 'was').split('/');
  const kind = KINDS.find((known) => known === named);
  const removed = kind && removedSectionAt(navigation.current, kind, slug);
  if (!removed || removed.fate === 'exists') return undefined;
  if (!`${req.path}/`.startsWith(`${removed.section?.path ?? WHOLE_SHOP}/`)) return undefined;
  const { name, section, fate } = removed;
  if (!section) return t('“{name}” no longer exists, so this page shows the whole shop instead.', { name });
  return fate === 'merged'
    ? t('“{name}” has been merged into “{other}”.', { name, other: section.name })
    : t('“{name}” no longer exists, so this page shows “{other}” instead.', { name, other: section.name });
}

/**
 * Sends a link to a deleted or merged section on to the nearest listing, which then says why. The reason travels in
 * the address as `was`, because a chat preview keeps no cookies.
 */
export function removedSectionsRouter(services: LinkServices): Router {
  const router = Router();

  for (const kind of KINDS) router.use(`/${kind}/:slug`, redirectRemoved(services, kind));
  router.use((req, res, next) => {
    const text = explanation(services, req);
    if (text) explainLink(res, text);
    next();
  });

  return router;
}
