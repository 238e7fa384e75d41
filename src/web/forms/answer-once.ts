import type { Request, RequestHandler, Response } from 'express';
import type { Log } from '../../integrations/log.js';
import { DAY, MINUTE, SECOND } from '../../platform/clock.js';
import type { Services } from '../../services/services.js';
import type { Answer, Claim } from '../../services/system/answered-posts.js';
import { claimOrRepeat, RENEW_CLAIM_EVERY } from '../../services/system/answered-posts.js';
import { hasValidToken } from '../auth/forgery.js';
import { HttpError } from '../rendering/http-error.js';

/** `components/form-key.njk` gives this field a new random value each time that a form is drawn. */
const KEY_FIELD = '_key';
/** A key that two shoppers might share would hand one of them the other's session. */
const KEY = /^[\w-]{16,100}$/;
const REPEATED_HEADER = 'Idempotent-Replayed';
const KEPT_HEADERS = ['location', 'set-cookie', 'content-type', 'cache-control', 'clear-site-data'];

const KEEP_REDIRECT = DAY;
/** Such a page shows a secret, which Back and Reload must not bring up for the next person at the keyboard. */
const KEEP_PAGE = 2 * MINUTE;
const KEEP_BRIEFLY = 2 * SECOND;

/** A form for an upload passes here twice when it comes without a file, and must not wait for itself. */
const claimed = new WeakSet<Response>();
const keeping = new WeakMap<Response, { forMs: number; body?: string }>();

/** For a form that Back brings up with its old key, and that a shopper may well mean to send again, such as Add to cart. */
export function keepAnswerBriefly(res: Response): void {
  keeping.set(res, { forMs: KEEP_BRIEFLY });
}

/** For a post that changes something and answers with a page. Other pages are simply drawn again. */
export function renderAndKeep(res: Response, view: string, values: object): void {
  res.render(view, values, (error, body) => {
    if (error) return res.req.next?.(error);
    keeping.set(res, { forMs: KEEP_PAGE, body });
    res.send(body);
  });
}

export function isRepeat(res: Response): boolean {
  return res.hasHeader(REPEATED_HEADER);
}

/** A form that is corrected and sent again differs here, and so is a new post. So is one from another browser. */
function describePost(req: Request): string {
  const uploads = [req.file ?? [], Array.isArray(req.files) ? req.files : []].flat();
  const files = uploads.map(({ originalname, size }) => [originalname, size]);
  return JSON.stringify([req.originalUrl, req.body, files, '_csrf' in req.body && hasValidToken(req)]);
}

function settle(res: Response, claim: Claim): Promise<void> {
  const { forMs = KEEP_REDIRECT, body } = keeping.get(res) ?? {};
  if (!res.hasHeader('location') && body === undefined) return claim.release();
  const headers = Object.fromEntries(
    KEPT_HEADERS.filter((name) => res.hasHeader(name)).map((name) => [name, res.get(name) ?? '']),
  );
  return claim.keep({ status: res.statusCode, headers, body }, forMs);
}

/** A double click drops the first connection, so this waits for the answer to be made and not for it to be sent. */
function holdUntilAnswered(res: Response, claim: Claim, log: Log): void {
  const report = (err: unknown): void => log.warn({ err }, 'The answer to a post could not be kept');
  const timer = setInterval(
    () => (res.headersSent ? finish() : claim.renew().catch(report)),
    RENEW_CLAIM_EVERY,
  ).unref();
  function finish(): void {
    clearInterval(timer);
    res.off('prefinish', finish);
    settle(res, claim).catch(report);
  }
  res.on('prefinish', finish);
}

function repeat(res: Response, { status, headers, body }: Answer): void {
  res.status(status).set(headers).set(REPEATED_HEADER, 'true').send(body);
}

/**
 * Gives a repeated post the first one's answer. A post without a key passes through. It comes after the
 * body's parser, and if it can before the session, which the first post may have ended.
 */
export function answerOnce(services: Pick<Services, 'db' | 'secret' | 'log'>): RequestHandler {
  return async (req, res, next) => {
    if (req.method !== 'POST' || claimed.has(res) || !KEY.test(String(req.body?.[KEY_FIELD]))) return next();
    const turn = await claimOrRepeat(services, describePost(req));
    if (!turn.ok) throw new HttpError(409, turn.message);
    if ('answer' in turn.value) return repeat(res, turn.value.answer);
    claimed.add(res);
    holdUntilAnswered(res, turn.value.claim, services.log);
    next();
  };
}
