import type { Router } from 'express';

export interface Route {
  method: 'get' | 'post';
  /** In Express's notation, such as `/products/:slug`. */
  pattern: string;
}

/** Every route under a router, in the order in which Express tries them. */
export function routesOf(router: Router, prefix = ''): Route[] {
  const join = (path: string) => `${prefix}${path}`.replace(/\/$/, '');
  return router.stack.flatMap((layer) => {
    if ('stack' in layer.handle && 'rawPath' in layer) {
      return routesOf(layer.handle as Router, join(String(layer.rawPath)));
    }
    const methods = new Set(layer.route?.stack.map(({ method }) => method as Route['method']));
    return [layer.route?.path ?? []]
      .flat()
      .flatMap((path) => [...methods].map((method) => ({ method, pattern: join(path) || '/' })));
  });
}

/** The route's address with each parameter filled in. */
export function addressOf({ pattern }: Route, value: string) {
  return pattern.replace(/[:*]\w+/g, () => value);
}
