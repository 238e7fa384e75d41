import { Router } from 'express';
import type { Services } from '../../services/index.js';

export function gatewaysAdminRouter(_services: Services): Router {
  return Router();
}
