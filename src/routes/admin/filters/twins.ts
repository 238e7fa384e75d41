import { Router } from 'express';
import { findTwins, type Twins } from '../../../domain/filters/twins.js';
import { countProductsUnder, countProductsWith } from '../../../repositories/filters/merging.js';
import { mergeTwins } from '../../../services/filters/merging.js';
import type { Services } from '../../../services/services.js';
import { parseId } from '../../../web/forms/request.js';
import { pageOf } from '../../../web/rendering/admin-lists.js';
import { notify } from '../../../web/rendering/notices.js';
import { counted } from './ticks.js';

interface TwinSet {
  kind: keyof Twins;
  /** The filter that a set of values is in. */
  under?: string;
  twins: { id: number; name: string }[];
}

/** A set's radio buttons are named after its kind, as in `values.12`, and give the id of the twin to keep. */
function keptIn(body: object, kind: keyof Twins): number[] {
  return Object.entries(body).flatMap(([name, id]) => (name.startsWith(`${kind}.`) && parseId(id)) || []);
}

export function attributeTwinsRouter({ db, attributes }: Pick<Services, 'db' | 'attributes'>): Router {
  const router = Router();

  router.get('/attributes/twins', async (req, res) => {
    const { types, values } = findTwins(attributes.current);
    const { rows, paging } = pageOf<TwinSet>(req, [
      ...types.map((twins) => ({ kind: 'types' as const, twins })),
      ...values.map((twins) => ({ kind: 'values' as const, under: twins[0]?.type.name, twins })),
    ]);
    const idsOf = (kind: keyof Twins): number[] =>
      rows.flatMap((set) => (set.kind === kind ? set.twins.map(({ id }) => id) : []));
    const counts = {
      types: await countProductsUnder(db, idsOf('types')),
      values: await countProductsWith(db, idsOf('values')),
    };
    const sets = rows.map(({ kind, under, twins }) => ({
      field: `${kind}.${twins[0]?.id}`,
      under,
      twins: twins
        .map(({ id, name }) => ({ id, name, products: counts[kind].get(id) ?? 0 }))
        .sort((a, b) => b.products - a.products),
    }));
    res.render('admin/attributes/twins', { sets, paging });
  });

  router.post('/attributes/twins', async (req, res) => {
    const merged = await mergeTwins(db, {
      types: keptIn(req.body, 'types'),
      values: keptIn(req.body, 'values'),
    });
    const { types = 0, values = 0 } = merged.ok ? merged.value : {};
    const parts = [types > 0 && counted(types, 'filter'), values > 0 && counted(values, 'value')].filter(
      Boolean,
    );
    if (parts.length > 0)
      notify(res, 'success', `Merged ${parts.join(' and ')} into the names that you kept.`);
    else notify(res, 'info', 'Nothing was merged.');
    res.redirect(303, '/admin/attributes');
  });

  return router;
}
