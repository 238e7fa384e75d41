/** Catalogue addresses. Slugs keep letters of any script, so they are always encoded. */

interface Slugged {
  slug: string;
}

export function productPath({ slug }: Slugged): string {
  return `/products/${encodeURIComponent(slug)}`;
}

export function categoryPath({ slug }: Slugged): string {
  return `/categories/${encodeURIComponent(slug)}`;
}

export function departmentPath({ slug }: Slugged): string {
  return `/departments/${encodeURIComponent(slug)}`;
}

export function isListingPath(path: string): boolean {
  return /^\/(departments\/|categories\/|(search|products)(\?|$|\/filter\/))/.test(path);
}
