import type { Request } from 'express';
import type { Product } from '../domain/product.js';
import type { Services } from '../services/index.js';

export async function reviewsPanel(
  _services: Services,
  _req: Request,
  _product: Product,
): Promise<undefined> {}
