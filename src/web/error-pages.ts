import { randomBytes } from 'node:crypto';
import type { ErrorRequestHandler, RequestHandler } from 'express';
import { message } from '../domain/translation.js';
import type { Services } from '../services/index.js';
import { HttpError, notFound } from './http-error.js';
import { routeOf } from './request-log.js';

/** Express and its body parser give the errors that are the sender's doing a 4xx status. */
function asHttpError(error: unknown): HttpError | undefined {
  if (error instanceof HttpError) return error;
  const status = error instanceof Error && 'status' in error ? Number(error.status) : 500;
  if (status === 413) return new HttpError(413, message('The form is larger than the shop accepts.'));
  if (status >= 400 && status < 500)
    return new HttpError(status, message('The address or form could not be read.'));
  return undefined;
}

export const noSuchPage: RequestHandler = () => {
  throw notFound();
};

/** `view` gets `status`, and either a `reason` or the `reference` under which a fault was logged. */
export function errorPages({ log }: Pick<Services, 'log'>, view: string): ErrorRequestHandler {
  return (error: unknown, req, res, _next) => {
    const known = asHttpError(error);
    const reference = known ? undefined : randomBytes(5).toString('hex');
    if (!known)
      log.error({ err: error, reference, method: req.method, route: routeOf(req) }, 'request failed');
    if (res.headersSent) return void res.destroy();
    const status = known?.status ?? 500;
    res.status(status).render(view, { status, reason: known?.reason, reference }, (failure, html) => {
      if (!failure) return void res.type('html').send(html);
      log.error({ err: failure, reference }, 'error page failed');
      res.type('text').send(`The page could not be shown (${status}).`);
    });
  };
}
