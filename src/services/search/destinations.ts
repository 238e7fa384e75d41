import type { Db } from '../../db/database.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import { productPath } from '../../domain/catalog/paths.js';
import { sectionMeantBy } from '../../domain/catalog/removed-sections.js';
import { pagePath } from '../../domain/content.js';
import { findPublishedPage } from '../../repositories/content/pages.js';
import { productMeantBy } from '../catalog/withdrawn-products.js';

/** A page of the shop that a search can lead to, under today's name and address. */
export interface Destination {
  name: string;
  path: string;
}

const FIXED_PAGES = new Map([
  ['', 'Front page'],
  ['/products', 'All products'],
  ['/cart', 'Cart'],
  ['/wishlist', 'Wish list'],
  ['/account', 'Account'],
  ['/account/orders', 'Orders'],
]);
/** A page, its filters, and its query or anchor. */
const ADDRESS = /^([^?#]*?)((?:\/filter\/[^/?#]+\/[^/?#]+)*)\/?([?#].*)?$/;
const TAKES_FILTERS = /^\/(products$|departments\/|categories\/)/;

function decoded(slug: string): string {
  try {
    return decodeURIComponent(slug.replaceAll('%00', '')).toLowerCase();
  } catch {
    return '';
  }
}

async function pageAt(db: Db, navigation: Navigation, path: string): Promise<Destination | undefined> {
  const name = FIXED_PAGES.get(path);
  if (name) return { name, path: path || '/' };
  const [, kind, encoded = ''] = /^\/(\w+)\/([^/]+)$/.exec(path) ?? [];
  const slug = decoded(encoded);
  if (kind === 'departments' || kind === 'categories') return sectionMeantBy(navigation, kind, slug);
  if (kind === 'pages') {
    const page = await findPublishedPage(db, slug);
    return page && { name: page.title, path: pagePath(page) };
  }
  const product = kind === 'products' ? await productMeantBy(db, slug) : undefined;
  return product?.state === 'published' ? { name: product.name, path: productPath(product) } : undefined;
}

/** Follows renames and merges. What shoppers cannot open is no destination, and neither is another search. */
export async function findDestination(
  db: Db,
  navigation: Navigation,
  address: string,
): Promise<Destination | undefined> {
  const [isAddress, path = '', filters = '', rest = ''] = ADDRESS.exec(address) ?? [];
  if (!isAddress || (filters && !TAKES_FILTERS.test(path))) return undefined;
  const page = await pageAt(db, navigation, path);
  return page && { name: filters ? `${page.name}, filtered` : page.name, path: page.path + filters + rest };
}
