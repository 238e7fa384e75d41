import { Router } from 'express';
import type { Services } from '../../services/services.js';
import { listsRouter } from './lists.js';
import { outsideWishesRouter } from './outside.js';
import { sharedListsRouter } from './shared.js';
import { wishesRouter } from './wishes.js';

export function wishlistRouter(services: Services): Router {
  const routers = [listsRouter, wishesRouter, outsideWishesRouter, sharedListsRouter];
  return Router().use('/wishlist', ...routers.map((router) => router(services)));
}
