import sql, { raw } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import type {
  StoredTaxonomy,
  TaxonomyCategory,
  TaxonomyDepartment,
  TaxonomyRow,
  TaxonomyRows,
} from '../../domain/catalog/taxonomy.js';
import { CUT_SHARES, type Spread } from '../../domain/filters/default-ranges.js';
import type { TaxonomyType, TaxonomyValue } from '../../domain/filters/filter-taxonomy.js';
import { insertFormerNames, loadFilterHistory } from '../filters/history.js';
import { loadSectionHistory } from './former-slugs.js';
import { assignIds, type SluggedTable } from './rows.js';

type CategoryRow = TaxonomyDepartment & { departmentId: number; parentId: number | null };
type ValueRow = Omit<TaxonomyValue, 'type' | 'group'> & { typeId: number; groupId: number | null };

/** Every department, category, attribute type and value, each kind in the shop's order. */
export async function loadTaxonomy(db: Db): Promise<StoredTaxonomy> {
  const departments = await db.rows<TaxonomyDepartment>(sql`
    SELECT id, slug, name, description, description_html, position FROM departments ORDER BY position, name, id`);
  const categoryRows = await db.rows<CategoryRow>(sql`
    WITH RECURSIVE tree AS (
      SELECT *, 0 AS depth FROM categories WHERE parent_id IS NULL
      UNION ALL
      SELECT c.*, depth + 1 FROM categories c JOIN tree ON c.parent_id = tree.id
    )
    SELECT id, slug, name, description, description_html, position, department_id, parent_id
    FROM tree ORDER BY depth, position, name, id`);
  const types = await db.rows<TaxonomyType>(sql`
    SELECT id, slug, name, position, field, filterable, display FROM attribute_types ORDER BY position, name, id`);
  const valueRows = await db.rows<ValueRow>(sql`
    SELECT id, slug, name, position, type_id, lower_bound, upper_bound, swatch, group_id
    FROM attribute_values ORDER BY position, name, id`);

  const departmentsById = new Map(departments.map((department) => [department.id, department]));
  const categories = new Map<number | null, TaxonomyCategory>();
  for (const { departmentId, parentId, ...row } of categoryRows) {
    const department = departmentsById.get(departmentId);
    if (department) categories.set(row.id, { ...row, department, parent: categories.get(parentId) });
  }
  const typesById = new Map(types.map((type) => [type.id, type]));
  const values = new Map<number | null, TaxonomyValue>();
  for (const { typeId, groupId: _, ...row } of valueRows) {
    const type = typesById.get(typeId);
    if (type) values.set(row.id, { ...row, type, group: undefined });
  }
  for (const { id, groupId } of valueRows) {
    const value = values.get(id);
    if (value) value.group = values.get(groupId);
  }
  return {
    departments,
    categories: [...categories.values()],
    types,
    values: [...values.values()],
    sectionHistory: await loadSectionHistory(db),
    filterHistory: await loadFilterHistory(db),
  };
}

async function insert<Item extends TaxonomyRow>(
  db: Db,
  table: SluggedTable,
  items: Item[],
  ownColumns: (item: Item) => object,
): Promise<void> {
  await assignIds(db, table, items);
  const rows = items.map((item) => {
    const { id, slug, name, position } = item;
    return { id, slug, name, position, ...ownColumns(item) };
  });
  if (!rows[0]) return;
  const columns = raw(Object.keys(rows[0]).join(', '));
  await db.run(sql`
    INSERT INTO ${raw(table)} (${columns})
    SELECT ${columns} FROM json_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows)})`);
}

/** Stores new rows and fills in their ids. */
export async function insertTaxonomy(db: Db, rows: TaxonomyRows): Promise<void> {
  await insert(db, 'departments', rows.departments, ({ description, descriptionHtml = '' }) => ({
    description,
    description_html: descriptionHtml,
  }));
  await insert(
    db,
    'categories',
    rows.categories,
    ({ description, descriptionHtml = '', department, parent }) => ({
      description,
      description_html: descriptionHtml,
      department_id: department.id,
      parent_id: parent?.id ?? null,
    }),
  );
  await insert(db, 'attribute_types', rows.types, ({ filterable, display }) => ({ filterable, display }));
  await insert(db, 'attribute_values', rows.values, ({ type, lowerBound, upperBound, swatch, group }) => ({
    type_id: type.id,
    lower_bound: lowerBound,
    upper_bound: upperBound,
    swatch,
    group_id: group?.id ?? null,
  }));
  await insertFormerNames(db, 'attribute_types', rows.types);
  await insertFormerNames(db, 'attribute_values', rows.values);
}

/** How the products' prices or weights are spread, if the shop has no ranges for them yet. */
export function spreadWithoutRanges(db: Db, field: 'price' | 'weight'): Promise<Spread | undefined> {
  return db.maybe<Spread>(sql`
    SELECT min(amount), max(amount),
           to_json(percentile_disc(${CUT_SHARES}::float8[]) WITHIN GROUP (ORDER BY amount)) AS cuts
    FROM (SELECT min(${raw(field === 'price' ? 'current_price' : 'weight')}) AS amount
          FROM variants GROUP BY product_id) lowest
    WHERE amount > 0
      AND NOT EXISTS (SELECT FROM attribute_values v JOIN attribute_types t ON t.id = v.type_id
                      WHERE t.field = ${field})
    HAVING count(*) > 0`);
}

/** A type that only one product has narrows nothing, so it is shown on that product alone. */
export async function stopOfferingLoneTypes(db: Db, typeIds: number[]): Promise<void> {
  await db.run(sql`
    UPDATE attribute_types t SET filterable = false
    WHERE id = ANY (${typeIds})
      AND (SELECT count(DISTINCT a.product_id)
           FROM attribute_values v JOIN associations a ON a.value_id = v.id
           WHERE v.type_id = t.id) = 1`);
}
