import { escapeUTF8 } from 'entities';
import { BRAND, type CategoryPath } from '../../domain/catalog/names.js';
import type { OutlineEntry } from '../../domain/catalog/outline.js';
import type { ProductRecord, VariantRecord } from '../../domain/import/product-record.js';
import type { DemoDepartment, DemoProduct } from '../../integrations/demo-files.js';
import { slugify } from '../../platform/slug.js';

export interface DemoRecord extends ProductRecord {
  source: DemoProduct;
}

const FIRST_ITEM_NUMBER = 101;

export function demoOutline(departments: DemoDepartment[]): OutlineEntry[] {
  return departments.flatMap(({ name, slug, description, categories }): OutlineEntry[] => [
    { kind: 'department', name, slug, description },
    ...categories.map(
      ({ parent, ...category }): OutlineEntry => ({
        kind: 'category',
        ...category,
        department: name,
        parents: parent ? [parent] : [],
      }),
    ),
  ]);
}

function categoryPath(departments: DemoDepartment[], slug: string): CategoryPath {
  for (const { name: department, categories } of departments) {
    const found = categories.find((category) => category.slug === slug);
    if (found) return { department, names: found.parent ? [found.parent, found.name] : [found.name] };
  }
  throw new Error(`The demo has no category ${slug}`);
}

/** A product in one colour has it as an attribute, and offers no choice of it. */
function colourChoices({ pictures }: DemoProduct): string[] | undefined {
  const colours = Object.keys(pictures);
  return colours.length > 1 ? colours : undefined;
}

function variantsOf(product: DemoProduct, itemCode: string): VariantRecord[] {
  const { sizes = [undefined], price, salePrice, weight, stock } = product;
  return (colourChoices(product) ?? [undefined]).flatMap((colour, row) =>
    sizes.map((size, column) => {
      const options = [colour, size].filter((value) => value !== undefined);
      return {
        sku: [itemCode, ...options].join('-').toUpperCase(),
        options,
        price: Array.isArray(price) ? price[column] : price,
        salePrice,
        weight,
        stock: Array.isArray(stock) ? stock[row * sizes.length + column] : stock,
      };
    }),
  );
}

function descriptionOf({ story, facts }: DemoProduct): string {
  const wrap = (tag: string, texts: string[]): string =>
    texts.map((text) => `<${tag}>${escapeUTF8(text)}</${tag}>`).join('\n');
  return `${wrap('p', story)}\n<ul>\n${wrap('li', facts)}\n</ul>`;
}

export function demoRecords(departments: DemoDepartment[]): DemoRecord[] {
  return departments.flatMap(({ slug, products }) =>
    products.map((product, index) => ({
      source: product,
      slug: slugify(product.name),
      name: product.name,
      summary: product.summary,
      description: descriptionOf(product),
      featuredOnFront: product.featured === 'front',
      featuredInDepartment: product.featured !== undefined,
      categories: product.categories.map((category) => categoryPath(departments, category)),
      attributes: [
        { name: BRAND, values: [product.brand] },
        { name: 'Material', values: [product.material] },
        ...(colourChoices(product) ? [] : [{ name: 'Colour', values: Object.keys(product.pictures) }]),
      ],
      optionNames: [...(colourChoices(product) ? ['Colour'] : []), ...(product.sizes ? ['Size'] : [])],
      variants: variantsOf(product, `${slug.slice(0, 3)}-${FIRST_ITEM_NUMBER + index}`),
      related: product.related.map((related) => ({ slug: related })),
    })),
  );
}
