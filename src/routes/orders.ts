import { Router } from 'express';
import type { Services } from '../services/index.js';

export function ordersRouter(_services: Services): Router {
  return Router();
}
