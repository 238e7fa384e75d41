import type { Visitor } from '../support/visitor.js';

/** The visitor's session cookie, as a `Set-Cookie` line without its expiry. */
export function sessionCookie({ agent }: Visitor, name: 'shopper' | 'staff') {
  const cookie = agent.jar.getCookie(name, {
    domain: '127.0.0.1',
    path: '/admin',
    secure: false,
    script: false,
  });
  if (!cookie) throw new Error(`The visitor has no ${name} cookie`);
  return `${name}=${cookie.value}; path=${cookie.path}`;
}

export function withCookie(visitor: Visitor, cookie: string) {
  visitor.agent.jar.setCookie(cookie, '127.0.0.1', '/');
  return visitor;
}
