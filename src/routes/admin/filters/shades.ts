import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import type { AttributeType } from '../../../domain/filters/attributes.js';
import { COLOUR_FAMILIES } from '../../../domain/filters/colour-words.js';
import { suggestShades } from '../../../domain/filters/shades.js';
import { groupBy } from '../../../platform/group-by.js';
import { type Grouping, groupShades } from '../../../services/filters/shades.js';
import type { Services } from '../../../services/services.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm, withError, withFailure } from '../../../web/forms/form.js';
import { pageOf } from '../../../web/rendering/admin-lists.js';
import { notify } from '../../../web/rendering/notices.js';
import { pathOf, rowPath } from './paths.js';
import { counted, readTicks, type Ticked } from './ticks.js';
import { assignedTypeIn } from './types.js';

const SUGGESTIONS_PER_PAGE = 500;
const NAME_MISSING = { text: 'Name the value to group them under.' };
const FAMILIES = Object.keys(COLOUR_FAMILIES);

const groupName = fields.text({ max: CATALOG_LIMITS.label });
const groupSchema = z.object({ group: groupName, ungroup: fields.checkbox() });
const namesSchema = z.object(Object.fromEntries(FAMILIES.map((family) => [`name-${family}`, groupName])));
const shadesSchema = z.object(
  Object.fromEntries(FAMILIES.map((family) => [`shades-${family}`, fields.many(fields.id())])),
);

function showTicked(res: Response, form: Form, ticked: Ticked): void {
  const anyGrouped = ticked.some(({ groupId }) => groupId !== null);
  res.render('admin/attributes/group-values', { form, type: ticked[0].type, ticked, anyGrouped });
}

/** Without a form that was posted, every suggestion is ticked. */
function showSuggestions(req: Request, res: Response, type: AttributeType, posted?: Form): void {
  const { rows, paging } = pageOf(req, suggestShades(type), SUGGESTIONS_PER_PAGE);
  const form = posted ?? formOf();
  const groups = [...groupBy(rows, ({ family }) => family)].map(([family, suggested]) => {
    form.values[`name-${family}`] ??= suggested[0]?.colour;
    const ticks = [form.values[`shades-${family}`]].flat();
    const shades = suggested.map(({ shade }) => ({
      ...shade,
      ticked: !posted || ticks.includes(String(shade.id)),
    }));
    return { family, shades };
  });
  res.render('admin/attributes/shades', { form, type, groups, paging });
}

export function attributeShadesRouter({ db, attributes }: Pick<Services, 'db' | 'attributes'>): Router {
  const router = Router();

  router.get('/attributes/:id/group-values', (req, res) => {
    const ticked = readTicks(req, res, assignedTypeIn(attributes.current, req));
    if (ticked) showTicked(res, formOf(), ticked);
  });

  router.post('/attributes/:id/group-values', async (req, res) => {
    const type = assignedTypeIn(attributes.current, req);
    const ticked = readTicks(req, res, type);
    if (!ticked) return;
    const read = readForm(groupSchema, req.body);
    const reject = (form: Form): void => showTicked(res.status(REJECTED), form, ticked);
    if (!read.ok) return reject(read.form);
    const { group, ungroup } = read.data;
    if (!group && !ungroup) return reject(withError(read.form, 'group', NAME_MISSING));
    const shadeIds = ticked.map(({ id }) => id);
    const grouped = await groupShades(db, type.id, [
      { shadeIds, name: ungroup ? '' : group, field: 'group' },
    ]);
    if (!grouped.ok) return reject(withFailure(read.form, grouped));
    const values = counted(grouped.value, 'value');
    notify(
      res,
      'success',
      ungroup ? `Ungrouped ${values} of ${type.name}.` : `Grouped ${values} under “${group}”.`,
    );
    res.redirect(303, rowPath(ticked[0]));
  });

  router.get('/attributes/:id/shades', (req, res) =>
    showSuggestions(req, res, assignedTypeIn(attributes.current, req)),
  );

  router.post('/attributes/:id/shades', async (req, res) => {
    const type = assignedTypeIn(attributes.current, req);
    const [names, shades] = [readForm(namesSchema, req.body), readForm(shadesSchema, req.body)];
    const reject = (form: Form): void => showSuggestions(req, res.status(REJECTED), type, form);
    if (!names.ok) return reject(names.form);
    const groupings = FAMILIES.flatMap((family): Grouping | [] => {
      const field = `name-${family}`;
      const shadeIds = (shades.ok && shades.data[`shades-${family}`]) || [];
      return shadeIds.length > 0 ? { shadeIds, name: names.data[field] ?? '', field } : [];
    });
    if (groupings.length === 0)
      return reject(withError(names.form, 'form', { text: 'Tick some shades first.' }));
    const unnamed = groupings.find(({ name }) => !name);
    if (unnamed) return reject(withError(names.form, unnamed.field, NAME_MISSING));
    const grouped = await groupShades(db, type.id, groupings);
    if (!grouped.ok) return reject(withFailure(names.form, grouped));
    notify(res, 'success', `Grouped ${counted(grouped.value, 'shade')} of ${type.name}.`);
    res.redirect(303, pathOf(type));
  });

  return router;
}
