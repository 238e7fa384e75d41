import type { Attributes, AttributeValue } from '../filters/attributes.js';
import { groupByType } from '../filters/filter-path.js';
import type { Picture } from '../pictures.js';

export interface Variant {
  id: number;
  sku: string;
  options: string[];
  /** What it sells for now. */
  price: number;
  listPrice: number;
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

/** The variant asked for, else the first that can be bought. */
export function chooseVariant({ variants }: Product, id: number | undefined): Variant {
  return variants.find((variant) => variant.id === id) ?? variants.find((v) => v.inStock) ?? variants[0];
}

export interface VariantRow {
  /** The options that the row's variants have in common: "Colour: Red". */
  legend: string;
  choices: { label: string; variant: Variant }[];
}

/** Lays variants out as rows of choices, one choice for each value of the last option that varies. */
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
