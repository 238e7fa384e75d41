import { type RequestHandler, Router } from 'express';
import type { Permission, Staff } from '../../domain/staff.js';
import { hasPermission, mayChange, ROLES } from '../../domain/staff.js';
import type { Services } from '../../services/services.js';
import { currentStaff } from '../../web/auth/staff.js';
import { HttpError } from '../../web/rendering/http-error.js';

const MENU_GROUPS = ['', 'Sales', 'Catalogue', 'Marketing', 'Set-up', 'Records'] as const;

/** A part of the admin: its addresses, who may open them, and its place in the menu. */
export interface Screen {
  /** It owns these and all below them, as `/orders` does `/admin/orders/1001`. The menu links to the first. */
  paths: readonly [string, ...string[]];
  permission: Permission;
  /** Within a group, entries follow the order of `SCREENS`. The search box finds them by label and by keywords. */
  menu?: { group: (typeof MENU_GROUPS)[number]; label: string; keywords?: string };
  /** Tried in order, and only for the screen's own addresses. */
  routers: readonly ((services: Services) => Router)[];
}

export interface MenuGroup {
  name: string;
  links: { path: string; label: string; keywords?: string }[];
}

/** `path` is what follows `/admin`. Like Express, this ignores case. */
function owns({ paths }: Screen, path: string): boolean {
  return paths.includes(`/${path.split(/[/?#]/)[1] ?? ''}`.toLowerCase());
}

function addressOf({ paths: [path] }: Screen): string {
  return path === '/' ? '/admin' : `/admin${path}`;
}

export function menuFor(screens: readonly Screen[], staff: Staff): MenuGroup[] {
  const open = screens.filter(({ permission }) => hasPermission(staff, permission));
  return MENU_GROUPS.map((name) => ({
    name,
    links: open.flatMap((screen) =>
      screen.menu?.group === name ? [{ ...screen.menu, path: addressOf(screen) }] : [],
    ),
  })).filter(({ links }) => links.length > 0);
}

/** Where signing in leads: to the address that was `wanted` if they may open it, and else to the top of their menu. */
export function landingPath(screens: readonly Screen[], staff: Staff, wanted = ''): string {
  const screen = wanted.startsWith('/admin/')
    ? screens.find((each) => owns(each, wanted.slice('/admin'.length)))
    : undefined;
  if (screen && hasPermission(staff, screen.permission)) return wanted;
  return menuFor(screens, staff)[0]?.links[0]?.path ?? '/admin/account';
}

/** Every screen is behind this. A page that needs more than its screen does names that too. */
export function requirePermission(permission: Permission): RequestHandler {
  return (req, res, next) => {
    const staff = currentStaff(res);
    if (!hasPermission(staff, permission)) {
      const text = `Your role, ${ROLES[staff.role].label}, does not open this page. An owner can change that.`;
      throw new HttpError(403, { text });
    }
    res.locals.isReadOnly = !mayChange(staff, permission);
    if (res.locals.isReadOnly && req.method !== 'GET' && req.method !== 'HEAD')
      throw new HttpError(403, { text: 'Your account is read-only, so nothing was changed.' });
    next();
  };
}

export function screenRouter(screen: Screen, services: Services): Router {
  const router = Router().use(
    (req, _res, next) => next(owns(screen, req.path) ? undefined : 'router'),
    requirePermission(screen.permission),
  );
  return router.use(screen.routers.map((routerOf) => routerOf(services)));
}
