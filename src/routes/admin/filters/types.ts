import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { moved } from '../../../domain/catalog/positions.js';
import type { Attributes, AttributeType } from '../../../domain/filters/attributes.js';
import { DISPLAYS } from '../../../domain/filters/display.js';
import { findTwins } from '../../../domain/filters/twins.js';
import { setOrder } from '../../../repositories/catalog/rows.js';
import { deleteAttribute, saveType } from '../../../services/filters/attributes.js';
import type { Services } from '../../../services/services.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withFailure } from '../../../web/forms/form.js';
import { idParam, refererPath } from '../../../web/forms/request.js';
import { slugField } from '../../../web/forms/rows.js';
import { searchedPage } from '../../../web/rendering/admin-lists.js';
import { found, notFound } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';

const typeSchema = z.object({
  name: fields.text({ max: CATALOG_LIMITS.label, required: true }),
  slug: slugField(),
  filterable: fields.checkbox(),
  display: fields.optional(fields.choice(DISPLAYS)),
});

export function typeIn({ types }: Attributes, req: Request): AttributeType {
  const id = idParam(req);
  return found(types.find((type) => type.id === id));
}

/** A filter whose values are given to products, and are not ranges. */
export function assignedTypeIn(attributes: Attributes, req: Request): AttributeType {
  const type = typeIn(attributes, req);
  if (type.field) throw notFound();
  return type;
}

function show(res: Response, form: Form, type?: AttributeType): void {
  res.render('admin/attributes/type', { form, type });
}

function confirm(res: Response, { id, name, field }: AttributeType): void {
  res.render('admin/confirm', {
    title: `Delete the filter “${name}”?`,
    consequence:
      'Its values are taken off every product, for good. Variants keep their options, and shared links still open without it.',
    refusal: field && 'This filter is built in. To stop showing it, untick “Offer it on listings”.',
    back: `/admin/attributes/${id}/edit`,
  });
}

export function attributeTypesRouter({ db, attributes }: Pick<Services, 'db' | 'attributes'>): Router {
  const router = Router();

  async function save(req: Request, res: Response, type?: AttributeType): Promise<void> {
    const read = readForm(typeSchema, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form, type);
    const { display, ...details } = read.data;
    const saved = await saveType(db, {
      ...details,
      ...('display' in req.body && { chosenDisplay: display }),
      id: type?.id,
    });
    if (!saved.ok) return show(res.status(REJECTED), withFailure(read.form, saved), type);
    notify(res, 'success', `${type ? 'Saved' : 'Created'} the filter “${read.data.name}”.`);
    res.redirect(303, `/admin/attributes/${saved.value}`);
  }

  router.get('/attributes', (req, res) => {
    const { types } = attributes.current;
    const twins = findTwins(attributes.current);
    res.render('admin/attributes/types', {
      ...searchedPage(req, types),
      types,
      twins: [...twins.types, ...twins.values],
    });
  });

  router.get('/attributes/new', (_req, res) => show(res, formOf({ filterable: true, display: '' })));
  router.post('/attributes/new', (req, res) => save(req, res));

  router.get('/attributes/:id/edit', (req, res) => {
    const type = typeIn(attributes.current, req);
    show(res, formOf({ ...type, display: type.chosenDisplay ?? '' }), type);
  });
  router.post('/attributes/:id/edit', (req, res) => save(req, res, typeIn(attributes.current, req)));

  router.post('/attributes/:id/move', async (req, res) => {
    const { id, name } = typeIn(attributes.current, req);
    const direction = req.body.direction === 'up' ? 'up' : 'down';
    await setOrder(
      db,
      'attribute_types',
      moved(
        attributes.current.types.map((type) => type.id),
        id,
        direction,
      ),
    );
    notify(res, 'success', `Moved the filter “${name}” ${direction}.`);
    res.redirect(303, `${refererPath(req) ?? '/admin/attributes'}#row-${id}`);
  });

  router.get('/attributes/:id/delete', (req, res) => confirm(res, typeIn(attributes.current, req)));

  router.post('/attributes/:id/delete', async (req, res) => {
    const type = typeIn(attributes.current, req);
    if (type.field) return confirm(res.status(REJECTED), type);
    await deleteAttribute(db, 'attribute_types', type.id);
    notify(res, 'success', `Deleted the filter “${type.name}”.`);
    res.redirect(303, '/admin/attributes');
  });

  return router;
}
