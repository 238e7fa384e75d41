export type Query = Readonly<Record<string, string | number | null | undefined>>;

/** Adds to any query that `path` has, leaving out parameters that are empty. */
export function withQuery(path: string, query: Query): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== null && value !== '') search.set(name, String(value));
  }
  return search.size > 0 ? `${path}${path.includes('?') ? '&' : '?'}${search}` : path;
}

const MAX_RETURN_PATH_LENGTH = 4000;
const THIS_SITE = 'http://this.site.invalid';

/** `address` as a path on this site, or undefined when following it could lead anywhere else. */
export function localPath(address: unknown): string | undefined {
  if (typeof address !== 'string' || !address.startsWith('/')) return undefined;
  if (address.length > MAX_RETURN_PATH_LENGTH || !URL.canParse(address, THIS_SITE)) return undefined;
  const url = new URL(address, THIS_SITE);
  if (url.origin !== THIS_SITE || url.pathname.startsWith('//')) return undefined;
  return url.pathname + url.search + url.hash;
}
