import type { RequestHandler, Response } from 'express';
import helmet from 'helmet';

const POLICY = {
  'default-src': ["'self'"],
  'script-src': ["'self'"],
  // The owner's colours and the lengths of chart bars are inline styles.
  'style-src': ["'self'", "'unsafe-inline'"],
  'img-src': ["'self'", 'data:'],
  'connect-src': ["'self'"],
  'frame-src': ["'self'"],
  'form-action': ["'self'"],
  'frame-ancestors': ["'none'"],
  'base-uri': ["'none'"],
  'object-src': ["'none'"],
};

export type PolicyAdditions = Partial<Record<keyof typeof POLICY, readonly string[]>>;

function contentPolicy(additions: PolicyAdditions): string {
  return (Object.keys(POLICY) as (keyof typeof POLICY)[])
    .map((directive) => [directive, ...POLICY[directive], ...(additions[directive] ?? [])].join(' '))
    .join('; ');
}

/** Widens one page's policy, as a page that leads to a payment gateway must. */
export function allowOrigins(res: Response, additions: PolicyAdditions): void {
  res.set('Content-Security-Policy', contentPolicy(additions));
}

export function securityHeaders(baseUrl: string): RequestHandler[] {
  const policy = contentPolicy({});
  return [
    helmet({
      contentSecurityPolicy: false,
      // The way back to a listing is read from the referrer, and `no-referrer` would also blank Origin.
      referrerPolicy: { policy: 'same-origin' },
      // Mail programs and chat previews show the shop's pictures.
      crossOriginResourcePolicy: false,
      strictTransportSecurity: baseUrl.startsWith('https:') && { includeSubDomains: false },
      xFrameOptions: { action: 'deny' },
    }),
    (_req, res, next) => {
      res.setHeader('Content-Security-Policy', policy);
      next();
    },
  ];
}
