import { Router } from 'express';
import type { Services } from '../../services/index.js';

export function relatedAdminRouter(_services: Services): Router {
  return Router();
}
