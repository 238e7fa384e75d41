import { describe, expect, it } from 'vitest';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

describe('a page', () => {
  const shop = useShop();

  it.each([
    ['gzip, deflate, br, zstd', 'br'],
    ['gzip, br;q=0', 'gzip'],
    ['identity', null],
  ])('asked for with %s comes as %s', async (accepted, encoding) => {
    const { slug } = await addProduct(shop, { name: 'Béret 帽子' });
    const reply = await fetch(`${shop.url}/products/${slug}`, { headers: { 'Accept-Encoding': accepted } });
    expect(reply.headers.get('content-encoding')).toBe(encoding);
    expect(reply.headers.get('vary')).toBe('Accept-Encoding');
    expect(reply.headers.get('content-type')).toBe('text/html; charset=utf-8');
    expect(await reply.text()).toMatch(/<h1>Béret 帽子<\/h1>.*<\/html>/s);
  });
});
