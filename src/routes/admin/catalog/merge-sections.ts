import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import type { Section, SectionKind } from '../../../domain/catalog/navigation.js';
import { findSection, flatten, NOUNS } from '../../../domain/catalog/sections.js';
import { mergeSection } from '../../../services/catalog/merge-sections.js';
import type { Services } from '../../../services/services.js';
import { currentActor } from '../../../web/auth/staff.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { idParam, queryText } from '../../../web/forms/request.js';
import { sectionChoices } from '../../../web/rendering/admin-lists.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';

type MergeServices = Pick<Services, 'db' | 'navigation'>;

const mergeSchema = z.object({ into: fields.text({ max: 4000, required: true }) });

function addMergeRoutes(router: Router, { db, navigation }: MergeServices, kind: SectionKind): void {
  const noun = NOUNS[kind];
  const sectionOf = (req: Request): Section => found(findSection(navigation.current, kind, idParam(req)));

  function show(res: Response, form: Form, merged: Section): void {
    const inside = new Set(flatten([merged]).map(({ path }) => path));
    const targets = sectionChoices(navigation.current, 'all')?.filter(
      ({ value }) => value.startsWith(`/${kind}/`) && !inside.has(value),
    );
    res.render('admin/sections/merge', { form, merged, kind, noun, targets });
  }

  router.get(`/${kind}/:id/merge`, (req, res) =>
    show(res, formOf({ into: queryText(req, 'into') }), sectionOf(req)),
  );

  router.post(`/${kind}/:id/merge`, async (req, res) => {
    const section = sectionOf(req);
    const read = readForm(mergeSchema, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form, section);
    const merged = await mergeSection(db, kind, section.id, read.data.into, currentActor(res));
    if (!merged.ok) return show(res.status(REJECTED), withFailure(read.form, merged), section);
    notify(res, 'success', `Merged the ${noun} “${section.name}” into “${merged.value.name}”.`);
    res.redirect(303, '/admin/departments');
  });
}

export function mergeSectionsRouter(services: MergeServices): Router {
  const router = Router();
  addMergeRoutes(router, services, 'departments');
  addMergeRoutes(router, services, 'categories');
  return router;
}
