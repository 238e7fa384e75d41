import { Router } from 'express';
import type { Services } from '../../services/index.js';

export function campaignsAdminRouter(_services: Services): Router {
  return Router();
}
