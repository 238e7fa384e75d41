import { Router } from 'express';
import type { Services } from '../../services/services.js';
import { neverStore } from '../../web/auth/customer.js';
import { listsRouter } from './lists.js';
import { outsideWishesRouter } from './outside.js';
import { sharedListsRouter } from './shared.js';
import { wishesRouter } from './wishes.js';

export function wishlistRouter(services: Services): Router {
  const routers = [listsRouter, wishesRouter, outsideWishesRouter, sharedListsRouter];
  return Router().use('/wishlist', neverStore, ...routers.map((router) => router(services)));
}
