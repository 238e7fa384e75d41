import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import { outageOf } from '../../platform/outage.js';
import { type Message, message } from '../../platform/translation.js';
import { type FaultServices, reportFault } from '../../services/system/faults.js';
import { routeOf } from '../middleware/request-log.js';
import { HttpError, notFound } from './http-error.js';

/** What an error page is given: a `reason`, or the `reference` under which a fault was logged. */
interface Explanation {
  status: number;
  reason?: Message;
  reference?: string;
}

const RETRY_AFTER_SECONDS = 5;

/** Express and its body parser give the errors that are the sender's doing a 4xx status. */
function asRefusal(error: unknown): Explanation | undefined {
  if (error instanceof HttpError) return { status: error.status, reason: error.reason };
  const status = error instanceof Error && 'status' in error ? Number(error.status) : 500;
  if (status === 413) return { status, reason: message('The form is larger than the shop accepts.') };
  if (status >= 400 && status < 500)
    return { status, reason: message('The address or form could not be read.') };
  return undefined;
}

function explain(services: FaultServices, error: unknown, req: Request): Explanation {
  const refusal = asRefusal(error);
  if (refusal) return refusal;
  const outage = outageOf(error);
  const place = `${req.method} ${routeOf(req)}`;
  if (outage === 'unavailable') {
    services.log.warn({ err: error, place }, 'request put off');
    return { status: 503, reason: message('The shop cannot answer just now. Please try again in a moment.') };
  }
  const reference = reportFault(services, { kind: 'request', place, error });
  if (outage === undefined) return { status: 500, reference };
  return { status: 503, reason: message('The shop’s disk is full, so that could not be saved.') };
}

export const noSuchPage: RequestHandler = () => {
  throw notFound();
};

/** Without a `view`, as for pictures and stylesheets, the answer is the bare status. */
export function errorPages(services: FaultServices, view?: string): ErrorRequestHandler {
  return (error: unknown, req, res, _next) => {
    const explanation = explain(services, error, req);
    const { status, reference } = explanation;
    if (res.headersSent) return void res.destroy();
    if (status === 503) res.set({ 'Retry-After': String(RETRY_AFTER_SECONDS), 'Cache-Control': 'no-store' });
    if (view === undefined) return void res.sendStatus(status);
    res.status(status).render(view, explanation, (failure, html) => {
      if (!failure) return void res.type('html').send(html);
      services.log.error({ err: failure, reference }, 'error page failed');
      res.type('text').send(`The page could not be shown (${status}).`);
    });
  };
}
