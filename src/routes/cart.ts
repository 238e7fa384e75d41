import { Router } from 'express';
import type { Services } from '../services/index.js';

export function cartRouter(_services: Services): Router {
  return Router();
}
