import { type Request, type Response, Router } from 'express';
import { moved } from '../../../domain/catalog/positions.js';
import type { AttributeType, AttributeValue } from '../../../domain/filters/attributes.js';
import { takesOwnRange } from '../../../domain/filters/own-range.js';
import { findTwins } from '../../../domain/filters/twins.js';
import { groupBy } from '../../../platform/group-by.js';
import { setOrder } from '../../../repositories/catalog/rows.js';
import { forgetValueOrder } from '../../../repositories/filters/attribute-writes.js';
import { deleteAttribute, saveValue } from '../../../services/filters/attributes.js';
import type { Services } from '../../../services/services.js';
import { type Form, formOf, REJECTED, withFailure } from '../../../web/forms/form.js';
import { idParam, refererPath } from '../../../web/forms/request.js';
import { searchedPage } from '../../../web/rendering/admin-lists.js';
import { found, notFound } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import { pathOf, rowPath } from './paths.js';
import { typeIn } from './types.js';
import { hasFixedValues, readValueForm, scaleOf, valueForm } from './value-form.js';

export function attributeValuesRouter({
  db,
  attributes,
  settings,
}: Pick<Services, 'db' | 'attributes' | 'settings'>): Router {
  const router = Router();
  const valueIn = (req: Request): AttributeValue => found(attributes.current.values.get(idParam(req)));

  function deletableValueIn(req: Request): AttributeValue {
    const value = valueIn(req);
    if (hasFixedValues(value.type)) throw notFound();
    return value;
  }

  /** A new value's form is on its type's page. */
  function show(res: Response, form: Form, type: AttributeType, value?: AttributeValue): void {
    const shown = {
      form,
      type,
      value,
      scale: scaleOf(type, settings.shop),
      isFixed: hasFixedValues(type),
      shades: groupBy(type.values, ({ groupId }) => groupId),
    };
    if (value) res.render('admin/attributes/value', shown);
    else
      res.render('admin/attributes/values', {
        ...shown,
        ...searchedPage(res.req, type.values),
        valuesById: attributes.current.values,
        twins: findTwins(attributes.current).values.filter(([twin]) => twin?.type === type),
      });
  }

  async function save(
    req: Request,
    res: Response,
    type: AttributeType,
    value?: AttributeValue,
  ): Promise<void> {
    const read = readValueForm(req.body, { type, value, shop: settings.shop });
    if (!read.ok) return show(res.status(REJECTED), read.form, type, value);
    const saved = await saveValue(db, { ...read.data, id: value?.id, typeId: type.id });
    if (!saved.ok) return show(res.status(REJECTED), withFailure(read.form, saved), type, value);
    notify(res, 'success', `${value ? 'Saved' : 'Added'} “${read.data.name}” under ${type.name}.`);
    res.redirect(303, value ? rowPath(value) : pathOf(type));
  }

  router.get('/attributes/:id', (req, res) => show(res, formOf(), typeIn(attributes.current, req)));

  router.post('/attributes/:id', (req, res) => {
    const type = typeIn(attributes.current, req);
    if (hasFixedValues(type)) throw notFound();
    return save(req, res, type);
  });

  router.post('/attributes/:id/sort', async (req, res) => {
    const type = typeIn(attributes.current, req);
    await forgetValueOrder(db, type.id);
    notify(res, 'success', `Sorted the values of ${type.name}.`);
    res.redirect(303, pathOf(type));
  });

  router.get('/attributes/values/:id', (req, res) => {
    const value = valueIn(req);
    show(res, valueForm(value, settings.shop), value.type, value);
  });

  router.post('/attributes/values/:id', (req, res) => {
    const value = valueIn(req);
    return save(req, res, value.type, value);
  });

  router.post('/attributes/values/:id/move', async (req, res) => {
    const { id, name, type } = valueIn(req);
    const direction = req.body.direction === 'up' ? 'up' : 'down';
    await setOrder(
      db,
      'attribute_values',
      moved(
        type.values.map((value) => value.id),
        id,
        direction,
      ),
    );
    notify(res, 'success', `Moved “${name}” ${direction} under ${type.name}.`);
    res.redirect(303, `${refererPath(req) ?? pathOf(type)}#row-${id}`);
  });

  router.get('/attributes/values/:id/delete', (req, res) => {
    const { id, name, type } = deletableValueIn(req);
    res.render('admin/confirm', {
      title: `Delete “${name}” from ${type.name}?`,
      consequence: takesOwnRange(type)
        ? 'Shared links that use it go on showing the same range.'
        : `${type.field ? '' : 'It is taken off every product, for good. '}Shared links that use it still open, without it.`,
      back: `/admin/attributes/values/${id}`,
    });
  });

  router.post('/attributes/values/:id/delete', async (req, res) => {
    const { id, name, type } = deletableValueIn(req);
    await deleteAttribute(db, 'attribute_values', id);
    notify(res, 'success', `Deleted “${name}” from ${type.name}.`);
    res.redirect(303, pathOf(type));
  });

  return router;
}
