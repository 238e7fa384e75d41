/** A variant's id, price, weight, whether it is in stock, whether it is on sale, and then its own filter values. */
export type VariantFacts = [number, number, number | null, number, number, ...number[]];

export const FIRST_OWN_VALUE = 5;

/** `namePrefix` is the start of the name as a number, so products that share it have yet to be put in order. */
export type SortKeys = [
  featured: number,
  rating: number,
  ratingCount: number,
  sold: number,
  namePrefix: number,
];

/**
 * A product as `listings.facts` has it. Its variants come in the order in which a card prefers them: those in stock
 * first, and then the cheapest. A product that is not for sale has only its id.
 */
export type ProductFacts =
  | [id: number, keys: SortKeys, categoryIds: number[], sharedValueIds: number[], variants: VariantFacts[]]
  | [id: number];

export function isInStock(variant: VariantFacts): boolean {
  return variant[3] === 1;
}

export function ownValueIds(variant: VariantFacts): number[] {
  return variant.slice(FIRST_OWN_VALUE) as number[];
}

/** The product as a shop that hides what is sold out lists it. */
export function withoutSoldOut(facts: ProductFacts): ProductFacts {
  if (facts.length === 1) return facts;
  const [id, keys, categoryIds, sharedIds, variants] = facts;
  const inStock = variants.filter(isInStock);
  return inStock.length > 0 ? [id, keys, categoryIds, sharedIds, inStock] : [id];
}
