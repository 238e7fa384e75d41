import type { Db } from '../../db/database.js';
import type { Card } from '../../domain/catalog/listing.js';
import { twinKey } from '../../domain/catalog/names.js';
import type { Navigation, Section } from '../../domain/catalog/navigation.js';
import { destinationOf } from '../../domain/catalog/removed-sections.js';
import {
  findLastHolder,
  findSimilarCards,
  type SeenProduct,
} from '../../repositories/catalog/withdrawn-products.js';

export interface Alternatives {
  /** The nearest listing that has something for sale. Undefined for the whole shop. */
  section: Section | undefined;
  similar: Card[];
}

const SIMILAR_PRODUCTS = 5;

/** The product that a link with this slug means. One made again under its old name and address stands for it. */
export async function productMeantBy(db: Db, slug: string): Promise<SeenProduct | undefined> {
  const product = await findLastHolder(db, slug.toLowerCase());
  if (product?.state !== 'deleted' || product.slug === slug.toLowerCase()) return product;
  const heir = await findLastHolder(db, product.slug);
  return heir && twinKey(heir.name) === twinKey(product.name) ? heir : product;
}

/** Looks in the product's most specific category, and then in each section above it. */
export async function findAlternatives(
  db: Db,
  navigation: Navigation,
  { name, categoryIds }: SeenProduct,
): Promise<Alternatives> {
  const [home] = categoryIds
    .flatMap((id) => destinationOf(navigation, 'categories', id).section ?? [])
    .sort((a, b) => b.trail.length - a.trail.length);
  for (const section of home?.trail.toReversed() ?? []) {
    const similar = await findSimilarCards(db, { name, categoryIds: section.categoryIds }, SIMILAR_PRODUCTS);
    if (similar.length > 0) return { section, similar };
  }
  return { section: undefined, similar: [] };
}
