import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import type { Section } from '../../../domain/catalog/navigation.js';
import { findLookalikes } from '../../../domain/catalog/section-names.js';
import { flatten, kindOf, siblingsOf } from '../../../domain/catalog/sections.js';
import { countCategoryProducts } from '../../../repositories/catalog/sections.js';
import { MAX_MOVED, moveCategories } from '../../../services/catalog/move-categories.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { searchedPage, sectionChoices } from '../../../web/rendering/admin-lists.js';
import { notify } from '../../../web/rendering/notices.js';
import { undoLink } from './announce-edit.js';

type TreeServices = Pick<Services, 'db' | 'navigation'>;

const MAX_COUNTED = 1000;
const MAX_OFFERED_MERGES = 20;

const moveSchema = z.object({
  ids: fields
    .many(fields.id())
    .refine((ids) => ids.length <= MAX_MOVED, `Move at most ${MAX_MOVED} at a time.`),
  parent: fields.text({ max: 4000 }),
  department: fields.text({ max: CATALOG_LIMITS.label }),
  beforeId: fields.optional(fields.id()),
});

/** Of each group of lookalikes, the one with the most products is proposed as the one to keep. */
async function offerMerges({ db, navigation }: TreeServices): Promise<object[]> {
  const groups = findLookalikes(navigation.current.departments).slice(0, MAX_OFFERED_MERGES);
  const counts = await countCategoryProducts(
    db,
    groups.flat().flatMap(({ categoryIds }) => categoryIds),
    MAX_COUNTED,
  );
  const sizeOf = ({ categoryIds }: Section): number =>
    categoryIds.reduce((sum, id) => sum + (counts.get(id) ?? 0), 0);
  const offers = groups.flatMap((group) => {
    const [into, ...twins] = group.toSorted((a, b) => sizeOf(b) - sizeOf(a) || a.id - b.id);
    return twins.map((twin) => ({ twin, into, kind: kindOf(twin) }));
  });
  return offers.slice(0, MAX_OFFERED_MERGES);
}

export function sectionTreeRouter(services: TreeServices): Router {
  const { db, navigation } = services;
  const router = Router();

  async function show(req: Request, res: Response, form: Form): Promise<void> {
    const { q, rows, paging } = searchedPage(req, flatten(navigation.current.departments));
    const categoryIds = rows.filter((section) => kindOf(section) === 'categories').map(({ id }) => id);
    const counts = await countCategoryProducts(db, categoryIds, MAX_COUNTED);
    const ticked = [req.body?.ids].flat();
    res.render('admin/sections/tree', {
      q,
      paging,
      form,
      parents: sectionChoices(navigation.current, 'all'),
      merges: await offerMerges(services),
      maxCounted: MAX_COUNTED,
      rows: rows.map((section) => {
        const siblings = siblingsOf(navigation.current, section);
        const ends = { isFirst: siblings[0] === section, isLast: siblings.at(-1) === section };
        return {
          ...section,
          ...ends,
          kind: kindOf(section),
          products: counts.get(section.id),
          isTicked: ticked.includes(String(section.id)),
        };
      }),
    });
  }

  router.get('/departments', (req, res) => show(req, res, formOf({})));
  router.get('/categories', (_req, res) => res.redirect('/admin/departments'));

  router.post('/departments', async (req, res) => {
    const read = readForm(moveSchema, req.body);
    if (!read.ok) return show(req, res.status(REJECTED), read.form);
    const moved = await moveCategories(db, read.data, currentActor(res));
    if (!moved.ok) return show(req, res.status(REJECTED), withFailure(read.form, moved));
    notify(res, 'success', `${moved.value.title}.`, undoLink(moved.value.editId));
    res.redirect(303, req.originalUrl);
  });

  return router;
}
