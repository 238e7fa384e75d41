import type { RequestHandler } from 'express';
import type { Services } from '../services/index.js';

export function cartSummary(_services: Services): RequestHandler {
  return (_req, _res, next) => next();
}
