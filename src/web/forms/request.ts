import express, { type Request, type RequestHandler } from 'express';
import { localPath, type Query, withQuery } from '../../platform/urls.js';
import { notFound } from '../rendering/http-error.js';

const MAX_ID = 2 ** 31 - 1;

/** PostgreSQL's text cannot hold NUL, and nobody means to type one. */
export function withoutNul(text: string): string {
  return text.replaceAll('\0', '');
}

/** Express's query parser. A repeated parameter keeps its first value, so each is always one string. */
export function parseQuery(search: string | null): Record<string, string> {
  const query: Record<string, string> = Object.create(null);
  for (const [name, value] of new URLSearchParams(search ?? '')) query[name] ??= withoutNul(value);
  return query;
}

export function queryText(req: Request, name: string): string {
  const value = req.query[name];
  return typeof value === 'string' ? value.trim() : '';
}

/** A row's id, or undefined when `text` cannot be one. */
export function parseId(text: unknown): number | undefined {
  const id = typeof text === 'string' && /^\d{1,10}$/.test(text) ? Number(text) : 0;
  return id >= 1 && id <= MAX_ID ? id : undefined;
}

/** The id in the address; anything else there is a 404. */
export function idParam(req: Request, name = 'id'): number {
  const id = parseId(req.params[name]);
  if (id === undefined) throw notFound();
  return id;
}

export function pageNumber(req: Request): number {
  return parseId(queryText(req, 'page')) ?? 1;
}

/** The page on this site that the request came from. */
export function refererPath(req: Request): string | undefined {
  const referer = req.get('referer') ?? '';
  if (!URL.canParse(referer)) return undefined;
  const { host, origin, pathname, search } = new URL(referer);
  const isOurs = host === req.host || origin === req.app.locals.baseUrl;
  return isOurs ? localPath(pathname + search) : undefined;
}

export const refuseNulInPath: RequestHandler = (req, _res, next) => {
  next(req.path.includes('%00') ? notFound() : undefined);
};

/** After this, `req.body` is always an object. */
export function readFormBody(limits: { bytes: number; fields: number }): RequestHandler[] {
  return [
    express.urlencoded({ extended: false, limit: limits.bytes, parameterLimit: limits.fields }),
    (req, _res, next) => {
      req.body ??= {};
      next();
    },
  ];
}

/** As it was sent, with its `?`. Empty when there is none. */
export function queryString(req: Request): string {
  return req.url.replace(/^[^?]*/, '');
}

/** `path` with the request's parameters, and with `changes` made to them. */
export function withChangedQuery(req: Request, path: string, changes: Query): string {
  return withQuery(path, { ...Object.fromEntries(new URLSearchParams(queryString(req))), ...changes });
}
