import { Router } from 'express';
import type { Services } from '../../services/index.js';

export function jobsAdminRouter(_services: Services): Router {
  return Router();
}
