import { Router } from 'express';
import { countedProducts } from '../../../domain/catalog/edit.js';
import { countOutdatedProducts } from '../../../repositories/catalog/outdated.js';
import type { Services } from '../../../services/services.js';
import { explainLink } from '../../../web/rendering/notices.js';

/** Goes first on the screens whose edits can leave listings and search behind, and says so while they are. */
export function catchingUpRouter({ db }: Pick<Services, 'db'>): Router {
  return Router().use(async (req, res, next) => {
    const outdated = req.method === 'GET' ? await countOutdatedProducts(db) : 0;
    if (outdated > 0)
      explainLink(
        res,
        `The shop’s listings and search are catching up with a large edit: ${countedProducts(outdated)} to go.`,
      );
    next();
  });
}
