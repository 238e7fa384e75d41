import type { Request, RequestHandler } from 'express';
import type { Log } from '../../integrations/log.js';

/** The route's pattern, since an address itself can hold a token or what somebody searched for. */
export function routeOf(req: Request): string {
  return req.route ? `${req.baseUrl}${req.route.path}` : 'unmatched';
}

export function logRequests(log: Log): RequestHandler {
  return (req, res, next) => {
    const started = performance.now();
    res.on('finish', () => {
      const ms = Math.round((performance.now() - started) * 10) / 10;
      log.info({ method: req.method, route: routeOf(req), status: res.statusCode, ms }, 'request');
    });
    next();
  };
}
