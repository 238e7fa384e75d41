import { withQuery } from '../../src/platform/urls.js';
import type { TestShop } from './shop.js';

/** The search page, with the slugs of its results. */
export async function searchPage(shop: TestShop, q: string, query: Record<string, string | number> = {}) {
  const page = await shop.visitor().get(withQuery('/search', { q, ...query }));
  const slugs = page
    .$('[data-product]')
    .toArray()
    .map((card) => card.attribs['data-product']);
  return { ...page, slugs };
}

export async function slugsFor(shop: TestShop, q: string, query: Record<string, string | number> = {}) {
  return (await searchPage(shop, q, query)).slugs;
}

export async function suggestionsFor(shop: TestShop, q: string) {
  const { $ } = await shop.visitor().get(withQuery('/search/suggestions', { q }));
  return $('[role=option]:not(.suggestion-all)')
    .toArray()
    .map((option) => option.attribs.href);
}
