import sql from 'sql-template-tag';
import type { Section } from '../../../../src/domain/catalog/navigation.js';
import { flatten, kindOf } from '../../../../src/domain/catalog/sections.js';
import { actOnProducts } from '../../../../src/services/catalog/edits/act-on-products.js';
import { mergeSection } from '../../../../src/services/catalog/merge-sections.js';
import { deleteSection, saveSection } from '../../../../src/services/catalog/sections.js';
import { deleteAttribute, saveType, saveValue } from '../../../../src/services/filters/attributes.js';
import { mergeTypes, mergeValues } from '../../../../src/services/filters/merging.js';
import type { Admin } from '../../../support/admin.js';
import { addProducts } from '../../../support/products.js';
import type { Dice } from '../../../support/seeded.js';
import type { TestShop } from '../../../support/shop.js';
import type { Lineage } from './lineage.js';

/** So few that names and addresses come back all the time, some of them in another spelling. */
const NAMES = {
  departments: ['Wear', 'Stage', 'Hats'],
  categories: ['Hats', 'Caps', 'Felt', 'Top hats', 'Top-Hats'],
  products: ['Fez', 'Boater', 'Beret', 'Trilby', 'Toque', 'Cloche', 'Bowler'],
  types: ['Colour', 'Color', 'Shade', 'Trim'],
  values: ['Red', 'Grey', 'Gray', 'Navy', 'Teal'],
};

/** What an owner might do, each at random. One that the shop refuses, or that has nothing to act on, changes nothing. */
export function randomEdits(shop: TestShop, admin: Admin, { pick, chance }: Dice, lineage: Lineage) {
  const { db, services } = shop;
  const sections = () => flatten(services.navigation.current.departments);
  const types = () => services.attributes.current.types.filter(({ field }) => !field);
  const values = () => types().flatMap((type) => type.values);
  const products = () => db.rows<{ id: number }>(sql`SELECT id FROM products ORDER BY id`);
  /** An empty slug is made anew from the name. A typed one may take over links, and the owner is told so. */
  const slugAfterRenaming = ({ slug }: { slug: string }) => (chance(0.7) ? '' : slug);
  const holderOf = ({ trail }: Section) => trail.at(-2)?.path ?? '';

  async function withOne<Item>(items: Item[], edit: (item: Item) => Promise<unknown>) {
    if (items.length > 0) await edit(pick(items));
  }

  return {
    importProduct: () =>
      addProducts(shop, [
        {
          name: pick(NAMES.products),
          slug: undefined,
          categories: [
            {
              department: pick(NAMES.departments),
              names: chance(0.3)
                ? [pick(NAMES.categories), pick(NAMES.categories)]
                : [pick(NAMES.categories)],
            },
          ],
          attributes: [{ name: pick(NAMES.types), values: [pick(NAMES.values)] }],
        },
      ]),
    renameProduct: async () =>
      withOne(await products(), async ({ id }) =>
        admin.submit(await admin.get(`/admin/products/${id}`), 'main [name=slug]', {
          name: pick(NAMES.products),
          ...(chance(0.7) && { slug: '' }),
        }),
      ),
    publishOrWithdrawProduct: async () =>
      withOne(await products(), ({ id }) =>
        actOnProducts(db, pick(['delete', 'unpublish', 'publish'] as const), [id]),
      ),

    addCategory: () =>
      withOne(sections(), ({ path }) =>
        saveSection(db, 'categories', {
          name: pick(NAMES.categories),
          slug: '',
          description: '',
          parent: path,
        }),
      ),
    renameOrMoveSection: () =>
      withOne(sections(), (section) =>
        saveSection(db, kindOf(section), {
          ...section,
          name: pick(NAMES[kindOf(section)]),
          slug: slugAfterRenaming(section),
          parent: chance(0.3) ? pick(sections()).path : holderOf(section),
        }),
      ),
    mergeSections: () =>
      withOne(sections(), async (section) => {
        const kind = kindOf(section);
        const into = pick(sections().filter((other) => kindOf(other) === kind));
        if ((await mergeSection(db, kind, section.id, into.path)).ok)
          lineage.merge(kind, section.id, into.id);
      }),
    emptyAndDeleteSection: () =>
      withOne(sections(), async (section) => {
        const held = await db.rows<{ id: number }>(
          sql`SELECT product_id AS id FROM product_categories WHERE category_id = ANY (${section.categoryIds})`,
        );
        await actOnProducts(db, 'delete', [...new Set(held.map(({ id }) => id))]);
        for (const part of flatten([section]).toReversed()) await deleteSection(db, kindOf(part), part.id);
      }),

    renameFilter: () =>
      withOne(types(), (type) =>
        saveType(db, { ...type, name: pick(NAMES.types), slug: slugAfterRenaming(type) }),
      ),
    mergeFilters: () =>
      withOne(types(), async (type) => {
        const into = pick(types());
        if ((await mergeTypes(db, type.id, into.id)).ok) lineage.merge('types', type.id, into.id);
      }),
    deleteFilter: () => withOne(types(), ({ id }) => deleteAttribute(db, 'attribute_types', id)),

    addValue: () =>
      withOne(types(), ({ id }) =>
        saveValue(db, { typeId: id, name: pick(NAMES.values), slug: '', lowerBound: null, upperBound: null }),
      ),
    renameValue: () =>
      withOne(values(), (value) =>
        saveValue(db, { ...value, name: pick(NAMES.values), slug: slugAfterRenaming(value) }),
      ),
    mergeValues: () =>
      withOne(values(), async ({ id, type }) => {
        const into = pick(type.values);
        if ((await mergeValues(db, [id], into.id)).ok) lineage.merge('values', id, into.id);
      }),
    deleteValue: () => withOne(values(), ({ id }) => deleteAttribute(db, 'attribute_values', id)),
  };
}
