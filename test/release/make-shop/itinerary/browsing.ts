import type { Recorder } from '../recorder.js';

export async function browse({ as }: Recorder, assets: string[], picture: string) {
  const stranger = as('stranger');
  await stranger.open('/healthz', '/readyz', '/robots.txt', '/sitemap.xml', '/sitemap-shop.xml');
  await stranger.open('/sitemap-products-1.xml', `/images/${picture}`);
  await stranger.open(...assets.map((name) => `/assets/0123456789/${name}`));

  await stranger.open(
    '/',
    '/partner',
    '/products',
    '/products?page=2',
    '/departments/samples',
    '/cart',
    '/wishlist',
  );
  for (const sort of ['price-asc', 'price-desc', 'newest', 'name', 'rating', 'popular']) {
    await stranger.seek(`/products?sort=${sort}`, 'Hat stand', 'Proclamation Scroll', 'Straw hat', 'Veil');
  }
  await stranger.seek('/products/filter/colour/blue/filter/offer/on-sale', 'Felt hat', 'Straw hat');
  await stranger.seek('/categories/sample-hats/filter/colour/blue', 'Felt hat', 'Straw hat');
  await stranger.seek('/departments/samples/filter/brand/tugyar', 'Hat pin', 'Felt hat');
  await stranger.seek('/products?options=colour&find=bl', 'Blue', 'Green');
  await stranger.open('/categories/hats', '/departments/millinery');

  await stranger.open('/products/felt-hat', '/products/hat-stand', '/products/leading-lady-lipstick');
  await stranger.seek('/products/felt-hat?variant=146&from=/categories/sample-hats', 'Only 4 left');
  await stranger.seek('/products/felt-hat?stars=1&order=highest', 'I wear it daily');
  await stranger.open('/pages/about', '/pages/hat-care');
  await stranger.open(
    '/products/pin',
    '/categories/sample-trimmings',
    '/departments/catalogue',
    '/pages/care',
  );
  await stranger.miss('/products/bonnet');

  await stranger.open('/search', '/search?q=hat', '/search?q=zzzz', '/search/suggestions?q=hat');
  await stranger.open('/search?q=hat&kind=categories', '/search?q=hat&kind=pages');
  await stranger.seek('/search?q=feather', 'Plume');
  await stranger.seek('/search?q=strae', 'Straw hat');
  await stranger.seek('/search?q=strae&exact=1', 'Straw hat');
  await stranger.seek('/search?q=felt+veil&mode=any', 'Felt hat');
  await stranger.seek('/search?q=felt+veil&mode=all', 'Felt hat');
  await stranger.seek('/search/filter/colour/blue?q=hat', 'Felt hat', 'Straw hat');
}
