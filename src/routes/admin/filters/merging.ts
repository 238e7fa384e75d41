import { type Response, Router } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import type { AttributeType } from '../../../domain/filters/attributes.js';
import { NameIndex } from '../../../domain/filters/name-index.js';
import { countProductsWith } from '../../../repositories/filters/merging.js';
import { mergeTypes, mergeValues } from '../../../services/filters/merging.js';
import type { Services } from '../../../services/services.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError, withFailure } from '../../../web/forms/form.js';
import { notify } from '../../../web/rendering/notices.js';
import { pathOf, rowPath } from './paths.js';
import { counted, readTicks, type Ticked } from './ticks.js';
import { assignedTypeIn } from './types.js';

const typeSchema = z.object({ into: fields.id() });
const valuesSchema = z.object({
  keep: fields.optional(fields.id()),
  other: fields.text({ max: CATALOG_LIMITS.label }),
});

export function attributeMergingRouter({ db, attributes }: Pick<Services, 'db' | 'attributes'>): Router {
  const router = Router();
  const targetsFor = (type: AttributeType): AttributeType[] =>
    attributes.current.types.filter((other) => !other.field && other.id !== type.id);

  function showType(res: Response, form: Form, type: AttributeType): void {
    const targets = targetsFor(type).map(({ id, name }) => ({ value: id, label: name }));
    res.render('admin/attributes/merge-type', { form, type, targets });
  }

  async function showValues(res: Response, form: Form, ticked: Ticked): Promise<void> {
    const counts = await countProductsWith(
      db,
      ticked.map(({ id }) => id),
    );
    const choices = ticked
      .map(({ id, name }) => ({ value: id, label: name, products: counts.get(id) ?? 0 }))
      .sort((a, b) => b.products - a.products)
      .map((choice) => ({ ...choice, hint: counted(choice.products, 'product') }));
    form.values.keep ??= choices[0]?.value;
    res.render('admin/attributes/merge-values', { form, type: ticked[0].type, ticked, choices });
  }

  router.get('/attributes/:id/merge', (req, res) =>
    showType(res, formOf(), assignedTypeIn(attributes.current, req)),
  );

  router.post('/attributes/:id/merge', async (req, res) => {
    const type = assignedTypeIn(attributes.current, req);
    const read = readForm(typeSchema, req.body);
    const target = read.ok && targetsFor(type).find(({ id }) => id === read.data.into);
    if (!target)
      return showType(
        res.status(REJECTED),
        withError(read.form, 'into', { text: 'Choose one of the filters.' }),
        type,
      );
    const merged = await mergeTypes(db, type.id, target.id);
    if (!merged.ok) return showType(res.status(REJECTED), withFailure(read.form, merged), type);
    notify(res, 'success', `Merged the filter “${type.name}” into “${target.name}”.`);
    res.redirect(303, pathOf(target));
  });

  router.get('/attributes/:id/merge-values', async (req, res) => {
    const ticked = readTicks(req, res, assignedTypeIn(attributes.current, req));
    if (ticked) await showValues(res, formOf(), ticked);
  });

  router.post('/attributes/:id/merge-values', async (req, res) => {
    const { history } = attributes.current;
    const type = assignedTypeIn(attributes.current, req);
    const ticked = readTicks(req, res, type);
    if (!ticked) return;
    const read = readForm(valuesSchema, req.body);
    const reject = (form: Form): Promise<void> => showValues(res.status(REJECTED), form, ticked);
    if (!read.ok) return reject(read.form);
    const { keep, other } = read.data;
    const target = other
      ? new NameIndex(type.values, history.formerValues).get(other)
      : ticked.find(({ id }) => id === keep);
    if (!target) {
      const text = other ? `${type.name} has no value of this name.` : 'Name the value to merge into.';
      return reject(withError(read.form, 'other', { text }));
    }
    const merged = await mergeValues(
      db,
      ticked.map(({ id }) => id),
      target.id,
    );
    if (!merged.ok) return reject(withFailure(read.form, merged));
    notify(
      res,
      'success',
      `Merged ${counted(merged.value, 'value')} into “${target.name}” under ${type.name}.`,
    );
    res.redirect(303, rowPath(ticked[0]));
  });

  return router;
}
