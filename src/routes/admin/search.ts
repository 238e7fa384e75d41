import { Router } from 'express';
import type { Services } from '../../services/index.js';

export function searchAdminRouter(_services: Services): Router {
  return Router();
}
