import type { Card } from '../domain/listing.js';
import type { Product } from '../domain/product.js';
import { findRelatedCards } from '../repositories/suggestions.js';
import type { Services } from '../services/index.js';

export async function suggestionsPanel(
  { db }: Pick<Services, 'db'>,
  product: Product,
): Promise<{ related: Card[] }> {
  return { related: await findRelatedCards(db, product.id) };
}
