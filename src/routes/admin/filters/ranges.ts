import { type Request, Router } from 'express';
import { isMeasured, type MeasuredType, remakeRanges } from '../../../services/filters/ranges.js';
import type { Services } from '../../../services/services.js';
import { notFound } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { typeIn } from './types.js';

export function attributeRangesRouter({
  db,
  attributes,
  settings,
}: Pick<Services, 'db' | 'attributes' | 'settings'>): Router {
  const router = Router();

  function measuredTypeIn(req: Request): MeasuredType {
    const type = typeIn(attributes.current, req);
    if (!isMeasured(type)) throw notFound();
    return type;
  }

  router.get('/attributes/:id/ranges', (req, res) => {
    const { id, name } = measuredTypeIn(req);
    res.render('admin/confirm', {
      title: `Replace the ranges of ${name}?`,
      consequence:
        'The new ones are round, and each holds a fair share of your products. Shared links that use an old one go on showing the same range.',
      button: 'Replace them',
      back: `/admin/attributes/${id}`,
    });
  });

  router.post('/attributes/:id/ranges', async (req, res) => {
    const type = measuredTypeIn(req);
    const made = await remakeRanges(db, type, settings.shop);
    if (made.ok) notify(res, 'success', `Made ${made.value} ranges for ${type.name}.`);
    else notify(res, 'error', made.message.text);
    res.redirect(303, `/admin/attributes/${type.id}`);
  });

  return router;
}
