import sql from 'sql-template-tag';
import { slugify } from '../../src/platform/slug.js';
import type { Admin } from './admin.js';
import { listedSlugs } from './listing-page.js';
import { addProduct } from './products.js';
import type { TestShop } from './shop.js';

/** A product with one option, and a variant for each of its values. */
export function addVaried(shop: TestShop, name: string, option: string, ...values: string[]) {
  return addProduct(shop, {
    name,
    optionNames: [option],
    variants: values.map((value) => ({ options: [value] })),
  });
}

/** Stores a value as the first release would have, beside any twins of it or of its filter, with one product. */
export async function addUnjoined(
  shop: TestShop,
  product: string,
  filter: string,
  value: string,
  slug = slugify(value),
) {
  await shop.db.run(
    sql`INSERT INTO attribute_types (name, slug) VALUES (${filter}, ${slugify(filter)}) ON CONFLICT DO NOTHING`,
  );
  await shop.db.run(sql`
    INSERT INTO attribute_values (type_id, name, slug)
    SELECT id, ${value}, ${slug} FROM attribute_types WHERE name = ${filter} ON CONFLICT DO NOTHING`);
  await addVaried(shop, product, filter, value);
}

/** Reads and edits filters by name, through the admin's own links and forms. */
export function filterScreens(shop: TestShop, admin: Admin) {
  async function pathIn(list: string, name: string) {
    const { $ } = await admin.get(`${list}?q=${encodeURIComponent(name)}`);
    const link = $('tbody th a').filter((_, a) => $(a).text() === name);
    if (link.length === 0) throw new Error(`${list} does not list ${name}`);
    return String(link.attr('href'));
  }
  const typePath = (name: string) => pathIn('/admin/attributes', name);
  const valuePath = async (type: string, name: string) => pathIn(await typePath(type), name);
  type Fields = Parameters<Admin['submit']>[2];
  const submit = async (path: string, fields?: Fields) =>
    admin.submit(await admin.get(path), 'main form[method=post]', fields);

  return {
    typePath,
    valuePath,
    submit,
    editType: async (name: string, fields: Fields) => submit(`${await typePath(name)}/edit`, fields),
    editValue: async (type: string, name: string, fields: Fields) =>
      submit(await valuePath(type, name), fields),
    addValue: async (type: string, fields: Fields) =>
      admin.submit(await admin.get(await typePath(type)), '#add-value', fields),
    deleteValue: async (type: string, name: string) => submit(`${await valuePath(type, name)}/delete`),

    async mergeType(source: string, target: string) {
      return submit(`${await typePath(source)}/merge`, { into: (await typePath(target)).split('/').at(-1) });
    },

    /** Ticks values and presses Merge or Group. */
    async tick(type: string, names: string[], button: 'Merge' | 'Group') {
      const page = await admin.get(await typePath(type));
      const boxes = page.$('tbody label').filter((_, label) => names.includes(page.$(label).text()));
      const ticks = boxes
        .find('input')
        .toArray()
        .map(({ attribs }) => [attribs.name, 'on']);
      return admin.submit(page, `#ticked button:contains("${button}")`, Object.fromEntries(ticks));
    },

    async valuesOf(type: string) {
      const { $ } = await admin.get(await typePath(type));
      return $('tbody th a')
        .toArray()
        .map((link) => $(link).text());
    },

    /** The products at `/products/filter/<filter>`, or 'dropped' when the page says that it no longer has the filter. */
    async listed(filter: string) {
      const page = await shop.visitor().get(`/products/filter/${filter}`);
      return page.text.includes('dropped:') ? 'dropped' : listedSlugs(page).sort();
    },
  };
}

export type FilterScreens = ReturnType<typeof filterScreens>;
