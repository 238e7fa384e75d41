import type { Product } from '../domain/product.js';
import type { Services } from '../services/index.js';

export async function suggestionsPanel(_services: Services, _product: Product): Promise<undefined> {}
