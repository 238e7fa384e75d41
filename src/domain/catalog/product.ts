import type { Attributes, AttributeValue } from '../filters/attributes.js';
import { groupByType } from '../filters/filter-path.js';
import type { Picture } from '../pictures.js';

export interface Variant {
  id: number;
  sku: string;
  barcode: string;
  options: string[];
  /** What it sells for now. */
  price: number;
  listPrice: number;
  /** The lowest of the 30 days before `price` began, if it has had another. */
  lowestPriorPrice?: number | null;
  /** Such as `750 ml`, or empty. */
  contents: string;
  weight: number | null;
  stock: number | null;
  inStock: boolean;
  pictureId: number | null;
}

/** A published product, as its page shows it. */
export interface Product {
  id: number;
  slug: string;
  name: string;
  summary: string;
  description: string;
  specifications: string;
  seoTitle: string;
  seoDescription: string;
  optionNames: string[];
  reviewsEnabled: boolean;
  externalUrl: string | null;
  externalLabel: string;
  /** In hundredths of a star. */
  rating: number;
  ratingCount: number;
  priceVaries: boolean;
  categoryIds: number[];
  valueIds: number[];
  variants: [Variant, ...Variant[]];
  pictures: (Picture & { id: number })[];
}

/** As a card chooses: one that can be bought, then the cheapest, then the first. There must be at least one. */
export function bestVariant(variants: readonly Variant[]): Variant {
  return variants.reduce((best, variant) => {
    const isBetter = variant.inStock === best.inStock ? variant.price < best.price : variant.inStock;
    return isBetter ? variant : best;
  });
}

/** "Felt hat (Red, L)". */
export function variantName(productName: string, options: readonly string[]): string {
  const named = options.filter((option) => option.trim());
  return named.length > 0 ? `${productName} (${named.join(', ')})` : productName;
}

/** A variant's own picture, or else its product's first. */
export function pictureOf({ pictures }: Product, { pictureId }: Variant): Picture | undefined {
  return pictures.find(({ id }) => id === pictureId) ?? pictures[0];
}

export function brandAmong(
  valueIds: readonly number[],
  { values, brand }: Attributes,
): AttributeValue | undefined {
  return valueIds.map((id) => values.get(id)).find((value) => value && value.type === brand);
}

export interface VariantRow {
  /** The options that the row's variants have in common: "Colour: Red". */
  legend: string;
  choices: { label: string; variant: Variant }[];
}

/** For themes made for release 1: rows of choices, one choice for each value of the last option that varies. */
export function variantRows({ variants, optionNames }: Product): VariantRow[] {
  const across = optionNames.findLastIndex((_, at) =>
    variants.some((v) => v.options[at] !== variants[0].options[at]),
  );
  const rows = new Map<string, VariantRow>();
  for (const variant of variants) {
    const fixed = optionNames.flatMap((name, at) =>
      at !== across && variant.options[at] ? [`${name}: ${variant.options[at]}`] : [],
    );
    const legend = [...fixed, optionNames[across]].filter(Boolean).join(' · ');
    const row = rows.get(legend) ?? { legend, choices: [] };
    row.choices.push({
      label: variant.options[across] || variant.sku || `#${row.choices.length + 1}`,
      variant,
    });
    rows.set(legend, row);
  }
  return [...rows.values()];
}

export function productAttributes(product: Product, attributes: Attributes): AttributeValue[][] {
  const values = product.valueIds.flatMap((id) => attributes.values.get(id) ?? []);
  const groups = groupByType(values);
  return attributes.types.flatMap((type) => {
    const group = groups.get(type);
    return group ? [group.sort((a, b) => a.order - b.order)] : [];
  });
}

/** Each line is parted at its first colon and space. One without them continues the line above. */
export function specificationsOf({
  specifications,
}: Pick<Product, 'specifications'>): { name: string; values: string[] }[] {
  const rows: { name: string; values: string[] }[] = [];
  for (const line of specifications.split('\n').filter((each) => each.trim())) {
    const [, name, value = ''] = /^(.+?):\s(.*)$/.exec(line) ?? [];
    if (name) rows.push({ name: name.trim(), values: [value.trim()] });
    else if (!rows.at(-1)?.values.push(line.trim())) rows.push({ name: '', values: [line.trim()] });
  }
  return rows;
}
