import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { twinKey } from '../../../domain/catalog/names.js';
import type { Section, SectionKind } from '../../../domain/catalog/navigation.js';
import { moved } from '../../../domain/catalog/positions.js';
import { findSection, NOUNS, sectionAt, siblingsOf } from '../../../domain/catalog/sections.js';
import type { Result } from '../../../platform/result.js';
import { setOrder } from '../../../repositories/catalog/rows.js';
import { checkDeletable, deleteSection, saveSection } from '../../../services/catalog/sections.js';
import { sectionText } from '../../../services/content/rich-text.js';
import type { Services } from '../../../services/services.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { tellLeftOut } from '../../../web/forms/left-out.js';
import { idParam, queryText, refererPath } from '../../../web/forms/request.js';
import { slugField } from '../../../web/forms/rows.js';
import { sectionChoices } from '../../../web/rendering/admin-lists.js';
import { found } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { takeoverNotice } from './takeover.js';

type SectionServices = Pick<Services, 'db' | 'navigation'>;

const TREE = '/admin/departments';

/** Every process holds every description in memory. */
const MAX_DESCRIPTION_LENGTH = 20_000;

const sectionSchema = z.object({
  name: fields.text({ max: CATALOG_LIMITS.label, required: true }),
  slug: slugField(),
  description: fields.text({ max: MAX_DESCRIPTION_LENGTH, multiline: true }),
  parent: fields.text({ max: 4000 }),
});

/** Departments and categories are edited alike. */
function addSectionRoutes(router: Router, { db, navigation }: SectionServices, kind: SectionKind): void {
  const noun = NOUNS[kind];
  const sectionOf = (req: Request): Section => found(findSection(navigation.current, kind, idParam(req)));

  function show(res: Response, form: Form, edited?: Section): void {
    const parents = sectionChoices(navigation.current, 'all');
    res.render('admin/sections/edit', { form, edited, kind, noun, parents });
  }

  function confirm(res: Response, { id, name, trail }: Section, deletable: Result): void {
    const holder = trail.at(-2);
    res.render('admin/confirm', {
      title: `Delete the ${noun} “${name}”?`,
      consequence: `It is empty. Links to its page will lead to ${holder ? `“${holder.name}”` : 'all products'}, and say why.`,
      refusal: deletable.ok ? undefined : deletable.message.text,
      section: TREE,
      back: `/admin/${kind}/${id}`,
    });
  }

  async function save(req: Request, res: Response, section?: Section): Promise<void> {
    const read = readForm(sectionSchema, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form, section);
    const { name, parent } = read.data;
    const siblings =
      kind === 'departments'
        ? navigation.current.departments
        : sectionAt(navigation.current, parent)?.children;
    const hasNamesake = siblings?.some(
      (other) => other.id !== section?.id && twinKey(other.name) === twinKey(name),
    );
    const takeover = await takeoverNotice(db, kind, { ...read.data, id: section?.id });
    const text = sectionText(read.data.description, section);
    const saved = await saveSection(db, kind, { ...read.data, ...text, id: section?.id });
    if (!saved.ok) return show(res.status(REJECTED), withFailure(read.form, saved), section);
    notify(res, 'success', `${section ? 'Saved' : 'Created'} the ${noun} “${name}”.`);
    tellLeftOut(res, read.data.description, text.descriptionHtml);
    if (takeover) notify(res, 'info', takeover);
    if (hasNamesake) notify(res, 'info', `Another ${noun} beside it has the same name.`);
    res.redirect(303, TREE);
  }

  router.get(`/${kind}/new`, (req, res) => show(res, formOf({ parent: queryText(req, 'parent') })));
  router.post(`/${kind}/new`, (req, res) => save(req, res));

  router.get(`/${kind}/:id`, (req, res) => {
    const section = sectionOf(req);
    show(
      res,
      formOf({
        ...section,
        description: section.descriptionHtml || section.description,
        parent: section.trail.at(-2)?.path,
      }),
      section,
    );
  });
  router.post(`/${kind}/:id`, (req, res) => save(req, res, sectionOf(req)));

  router.post(`/${kind}/:id/move`, async (req, res) => {
    const section = sectionOf(req);
    const direction = req.body.direction === 'up' ? 'up' : 'down';
    const ids = siblingsOf(navigation.current, section).map(({ id }) => id);
    await setOrder(db, kind, moved(ids, section.id, direction));
    notify(res, 'success', `Moved the ${noun} “${section.name}” ${direction}.`);
    res.redirect(303, `${refererPath(req) ?? TREE}#${kind}-${section.id}`);
  });

  router.get(`/${kind}/:id/delete`, async (req, res) => {
    const section = sectionOf(req);
    confirm(res, section, await checkDeletable(db, section));
  });

  router.post(`/${kind}/:id/delete`, async (req, res) => {
    const section = sectionOf(req);
    const deleted = await deleteSection(db, kind, section.id);
    if (!deleted.ok) return confirm(res.status(REJECTED), section, deleted);
    notify(res, 'success', `Deleted the ${noun} “${section.name}”.`);
    res.redirect(303, TREE);
  });
}

export function sectionsAdminRouter(services: SectionServices): Router {
  const router = Router();
  addSectionRoutes(router, services, 'departments');
  addSectionRoutes(router, services, 'categories');
  return router;
}
