import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { twinKey } from '../../../src/domain/catalog/names.js';
import type { AttributeValue } from '../../../src/domain/filters/attributes.js';
import { loadAttributes } from '../../../src/repositories/filters/attributes.js';
import { deleteAttribute, saveType, saveValue } from '../../../src/services/filters/attributes.js';
import { mergeTypes, mergeValues } from '../../../src/services/filters/merging.js';
import { groupShades } from '../../../src/services/filters/shades.js';
import { addVaried } from '../../support/filters.js';
import { type Dice, seeded } from '../../support/seeded.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();

const FILTERS = ['Colour', 'Color', 'Tint', 'Finish', 'Trim'];
const VALUES = ['Grey', 'Gray', 'Red', 'Red 2', 'Navy', '1.5', '1/5', '1-5', 'A+', 'A', '7', '9'];
const STEPS = 90;

/** One edit by the owner or an import. It may be refused, as for a name that is taken. */
async function edit(dice: Dice, values: AttributeValue[], step: number) {
  const { db } = shop;
  const [value, other] = [dice.pick(values), dice.pick(values)];
  const addProduct = () => addVaried(shop, `Hat ${step}`, dice.pick(FILTERS), dice.pick(VALUES));
  if (values.length < 3) return addProduct();
  const { type } = value;
  const slug = (stored: string) => dice.pick(['', '', stored, other.slug]);
  return dice.pick<() => Promise<unknown>>([
    addProduct,
    addProduct,
    addProduct,
    () => saveValue(db, { ...value, name: dice.pick(VALUES), slug: slug(value.slug) }),
    () => saveValue(db, { ...value, id: undefined, name: dice.pick(VALUES), slug: slug('') }),
    () => saveType(db, { ...type, name: dice.pick(FILTERS), slug: dice.pick(['', type.slug]) }),
    () => mergeValues(db, [value.id], dice.pick(type.values).id),
    () => mergeTypes(db, type.id, other.type.id),
    () => groupShades(db, type.id, [{ shadeIds: [value.id], name: dice.pick(VALUES), field: 'group' }]),
    () => deleteAttribute(db, 'attribute_values', value.id),
  ])();
}

async function productsByValue() {
  const rows = await shop.db.rows<{ id: number; products: number[] }>(
    sql`SELECT value_id AS id, array_agg(product_id) AS products FROM associations GROUP BY value_id`,
  );
  return new Map(rows.map(({ id, products }) => [id, products]));
}

describe('a link to a filter value, through random edits', () => {
  it('finds the products that it found before, and after a deletion nothing or a namesake', async () => {
    const dice = seeded('filters');
    const links = new Map<string, { products: number[]; valueIds: Set<number> }>();
    const names: { id: number; key: string }[] = [];
    let values: AttributeValue[] = [];
    for (let step = 0; step < STEPS; step++) {
      await edit(dice, values, step);
      const attributes = await loadAttributes(shop.db);
      const products = await productsByValue();
      const filtered = new Set([...products.values()].flat());
      values = [...attributes.values.values()].filter(({ type }) => !type.field);
      for (const { id, type, slug, name } of values) {
        names.push({ id, key: twinKey(name) });
        const link = `${type.slug}/${slug}`;
        if (!links.has(link)) links.set(link, { products: [], valueIds: new Set() });
      }

      for (const [link, seen] of links) {
        const [typeSlug = '', valueSlug = ''] = link.split('/');
        const value = attributes.find(typeSlug, valueSlug);
        const found = products.get(value?.id ?? 0) ?? [];
        const kept = seen.products.filter((id) => filtered.has(id));
        expect(found, `${link} at step ${step}`).toEqual(expect.arrayContaining(kept));
        if (value && kept.length < seen.products.length) {
          const earlier = names.filter(({ id }) => seen.valueIds.has(id)).map(({ key }) => key);
          expect(earlier, `${link} at step ${step}`).toContain(twinKey(value.name));
        }
        if (value) links.set(link, { products: found, valueIds: seen.valueIds.add(value.id) });
      }
    }
  });
});
