import { Visitor } from '../support/visitor.js';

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

export function returningVisitor(url: string, cookie: string) {
  const visitor = new Visitor(url);
  visitor.agent.jar.setCookie(cookie, '127.0.0.1', '/');
  return visitor;
}
