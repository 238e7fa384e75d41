import type { RequestHandler } from 'express';
import { message } from '../../platform/translation.js';
import { HttpError } from '../rendering/http-error.js';

export const MAX_REQUESTS_UNDER_WAY = 500;
/** After this, a form that is still arriving gives up its place, so that slow senders cannot fill them all. */
const SLOW_SENDER_MS = 1_000;

/** Turns a request away at once when the process already has as many as it can answer in good time. */
export function shedLoad(): RequestHandler {
  const busy = new HttpError(503, message('The shop is very busy. Please try again in a moment.'));
  const underWay = new Set<object>();
  return (req, res, next) => {
    if (underWay.size >= MAX_REQUESTS_UNDER_WAY) return next(busy);
    // One that was given up on its way here will never close again.
    if (res.closed) return;
    underWay.add(res);
    const hasBody = 'content-length' in req.headers || 'transfer-encoding' in req.headers;
    const timer = hasBody
      ? setTimeout(() => req.complete || underWay.delete(res), SLOW_SENDER_MS)
      : undefined;
    res.on('close', () => {
      clearTimeout(timer);
      underWay.delete(res);
    });
    next();
  };
}
