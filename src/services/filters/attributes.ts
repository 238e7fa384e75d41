import type { Database } from '../../db/database.js';
import type { AttributeValueRow } from '../../domain/filters/attributes.js';
import { failure, type Result, success } from '../../platform/result.js';
import { deleteRows } from '../../repositories/catalog/rows.js';
import {
  insertType,
  insertValue,
  isTypeNameTaken,
  isValueNameTaken,
  type TypeDetails,
  updateType,
  updateValue,
} from '../../repositories/filters/attribute-writes.js';
import { chooseSlug, editCatalog } from '../catalog/editing.js';

/** Gives the type's id. Without `id`, the type is new. */
export function saveType(db: Database, edit: TypeDetails & { id?: number }): Promise<Result<number>> {
  return editCatalog(db, async (tx) => {
    const { id, name } = edit;
    if (await isTypeNameTaken(tx, name, id))
      return failure('name-taken', 'Another filter has this name.', 'name');
    const slug = await chooseSlug(tx, { table: 'attribute_types', id }, edit);
    if (!slug.ok) return slug;
    const type = { ...edit, slug: slug.value };
    if (!id) return success(await insertType(tx, type));
    await updateType(tx, id, type);
    return success(id);
  });
}

export function saveValue(
  db: Database,
  edit: Omit<AttributeValueRow, 'id'> & { id?: number },
): Promise<Result> {
  return editCatalog(db, async (tx) => {
    const { id, typeId, name } = edit;
    if (await isValueNameTaken(tx, typeId, name, id))
      return failure('name-taken', 'This filter already has a value of that name.', 'name');
    const slug = await chooseSlug(tx, { table: 'attribute_values', id, typeId }, edit);
    if (!slug.ok) return slug;
    const value = { ...edit, slug: slug.value };
    await (id ? updateValue(tx, { ...value, id }) : insertValue(tx, value));
    return success();
  });
}

/** Also takes it off every product that has it. */
export function deleteAttribute(
  db: Database,
  table: 'attribute_types' | 'attribute_values',
  id: number,
): Promise<void> {
  return editCatalog(db, async (tx) => {
    await deleteRows(tx, table, [id]);
  });
}
