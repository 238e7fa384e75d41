import { Router } from 'express';
import type { Permission, Staff } from '../../domain/staff.js';
import { hasPermission } from '../../domain/staff.js';
import type { Services } from '../../services/services.js';
import { currentStaff } from '../../web/auth/staff.js';
import { HttpError } from '../../web/rendering/http-error.js';

const MENU_GROUPS = ['', 'Sales', 'Catalogue', 'Marketing', 'Set-up', 'Records'] as const;

/** A part of the admin: its addresses, who may open them, and its place in the menu. */
export interface Screen {
  /** It owns these and all below them, as `/orders` does `/admin/orders/1001`. The menu links to the first. */
  paths: readonly [string, ...string[]];
  permission: Permission;
  /** Within a group, entries follow the order of `SCREENS`. */
  menu?: { group: (typeof MENU_GROUPS)[number]; label: string };
  /** Tried in order, and only for the screen's own addresses. */
  routers: readonly ((services: Services) => Router)[];
}

interface MenuGroup {
  name: string;
  links: { path: string; label: string }[];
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
      screen.menu?.group === name ? [{ path: addressOf(screen), label: screen.menu.label }] : [],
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

export function screenRouter(screen: Screen, services: Services): Router {
  const router = Router().use((req, res, next) => {
    if (!owns(screen, req.path)) return next('router');
    if (hasPermission(currentStaff(res), screen.permission)) return next();
    throw new HttpError(403, { text: 'A supplier’s account opens only the orders to confirm and ship.' });
  });
  return router.use(screen.routers.map((routerOf) => routerOf(services)));
}
