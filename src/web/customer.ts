import type { RequestHandler } from 'express';
import type { Services } from '../services/index.js';

export function identifyCustomer(_services: Services): RequestHandler {
  return (_req, _res, next) => next();
}
