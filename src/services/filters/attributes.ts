import type { Database } from '../../db/database.js';
import type { AttributeValueRow } from '../../domain/filters/attributes.js';
import { isRefused, type Refused, refused } from '../../platform/refused.js';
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
export function saveType(db: Database, edit: TypeDetails & { id?: number }): Promise<number | Refused> {
  return editCatalog(db, async (tx) => {
    const { id, name } = edit;
    if (await isTypeNameTaken(tx, name, id)) return refused('name', 'Another filter has this name.');
    const slug = await chooseSlug(tx, { table: 'attribute_types', id }, edit);
    if (isRefused(slug)) return slug;
    if (!id) return insertType(tx, { ...edit, slug });
    await updateType(tx, id, { ...edit, slug });
    return id;
  });
}

export function saveValue(
  db: Database,
  edit: Omit<AttributeValueRow, 'id'> & { id?: number },
): Promise<Refused | undefined> {
  return editCatalog(db, async (tx) => {
    const { id, typeId, name } = edit;
    if (await isValueNameTaken(tx, typeId, name, id))
      return refused('name', 'This filter already has a value of that name.');
    const slug = await chooseSlug(tx, { table: 'attribute_values', id, typeId }, edit);
    if (isRefused(slug)) return slug;
    await (id ? updateValue(tx, { ...edit, id, slug }) : insertValue(tx, { ...edit, slug }));
    return undefined;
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
