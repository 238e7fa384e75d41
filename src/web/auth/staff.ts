import type { Request, RequestHandler, Response } from 'express';
import type { Actor } from '../../domain/events.js';
import type { Staff } from '../../domain/staff.js';
import type { Clock } from '../../platform/clock.js';
import { withQuery } from '../../platform/urls.js';
import { findStaff } from '../../repositories/staff/accounts.js';
import type { Services } from '../../services/services.js';
import { refererPath } from '../forms/request.js';
import { notify } from '../rendering/notices.js';
import { endSession, renewSession, type SessionCookie, saveSession } from './sessions.js';

declare module 'express-session' {
  interface SessionData {
    staff: { id: number; stamp: string; seenAt: number };
    /** The password was right, and the second step is still to come. */
    halfwayStaff: { id: number; stamp: string; until: number };
  }
}

const IDLE_LIMIT_MS = 2 * 3_600_000;
const SEEN_PRECISION_MS = 60_000;

/** It outlives the idle limit, so that somebody who comes back can be told what happened. */
export const STAFF_COOKIE: SessionCookie = { name: 'staff', path: '/admin', lifetimeMs: 86_400_000 };

/** Who is signed in. Every admin screen is behind `requireStaff`, so there is always somebody. */
export function currentStaff(res: Response): Staff {
  return res.locals.staff;
}

export function currentActor(res: Response): Actor {
  const { name, email } = currentStaff(res);
  return { kind: 'staff', name: name || email };
}

export async function startStaffSession(clock: Clock, req: Request, staff: Staff): Promise<void> {
  await renewSession(req);
  req.session.staff = { id: staff.id, stamp: staff.sessionStamp, seenAt: clock.now().getTime() };
  await saveSession(req);
}

async function signedInStaff(
  { db }: Pick<Services, 'db'>,
  req: Request,
  res: Response,
): Promise<Staff | undefined> {
  const held = req.session.staff;
  if (!held) return undefined;
  const staff = await findStaff(db, held.id);
  const now = db.clock.now().getTime();
  const idleMs = now - held.seenAt;
  if (staff?.sessionStamp !== held.stamp || idleMs > IDLE_LIMIT_MS) {
    await endSession(req);
    if (idleMs > IDLE_LIMIT_MS) notify(res, 'info', 'You were signed out after two hours without activity.');
    return undefined;
  }
  if (idleMs > SEEN_PRECISION_MS) held.seenAt = now;
  return staff;
}

/** Sends strangers to sign in. */
export function requireStaff(services: Pick<Services, 'db'>): RequestHandler {
  return async (req, res, next) => {
    const staff = await signedInStaff(services, req, res);
    if (!staff) {
      const wanted = req.method === 'GET' ? req.originalUrl : refererPath(req);
      return res.redirect(
        303,
        withQuery('/admin/sign-in', { next: wanted === '/admin' ? undefined : wanted }),
      );
    }
    res.locals.staff = staff;
    next();
  };
}
