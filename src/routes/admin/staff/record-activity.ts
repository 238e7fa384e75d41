import type { RequestHandler, Response } from 'express';
import { addActivity } from '../../../repositories/staff/activity.js';
import type { Services } from '../../../services/services.js';
import { currentStaff } from '../../../web/auth/staff.js';
import { isRepeat } from '../../../web/forms/answer-once.js';
import { pendingNotices } from '../../../web/rendering/notices.js';

const MAX_PATH_LENGTH = 500;

/** What the person was told, or undefined when their post changed nothing: it was refused or repeated, or only led to a preview. */
function summaryOf(res: Response): string | undefined {
  const notices = pendingNotices(res);
  const told = notices.filter(({ kind }) => kind !== 'error').map(({ text }) => text);
  if (res.statusCode >= 400 || isRepeat(res)) return undefined;
  if (told.length > 0) return told.join(' ');
  return res.statusCode >= 300 && notices.length === 0 ? 'Sent a form.' : undefined;
}

/** Logs every post that succeeds, on any screen. It never reads the form, so no secret can reach the log. */
export function recordActivity({ db, log }: Pick<Services, 'db' | 'log'>): RequestHandler {
  return (req, res, next) => {
    if (req.method !== 'POST') return next();
    const path = (req.baseUrl + req.path).slice(0, MAX_PATH_LENGTH);
    // Unlike 'finish', this also comes when the browser has stopped waiting.
    res.once('prefinish', () => {
      const summary = summaryOf(res);
      if (summary === undefined) return;
      addActivity(db, currentStaff(res), { path, summary }).catch((err: unknown) =>
        log.error({ err }, 'an admin change was not logged'),
      );
    });
    next();
  };
}
