import sql from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { type Attributes, buildAttributes } from '../../domain/filters/attributes.js';
import { loadFilterHistory } from './history.js';

export async function loadAttributes(db: Db): Promise<Attributes> {
  return buildAttributes({
    types: await db.rows(
      sql`SELECT id, slug, name, field, filterable, display AS chosen_display FROM attribute_types ORDER BY position, id`,
    ),
    values: await db.rows(sql`
      SELECT id, type_id, slug, name, lower_bound, upper_bound, position, group_id, swatch AS chosen_swatch
      FROM attribute_values
      ORDER BY position, lower_bound NULLS FIRST, lower(name), id`),
    ...(await loadFilterHistory(db)),
  });
}
