import { beforeAll, describe, expect, it } from 'vitest';
import { explain } from '../../../src/services/search/explain.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const ids: number[] = [];

beforeAll(async () => {
  for (const sketch of [
    { name: 'Red Scarf', description: 'A warm scarf.' },
    { name: 'Scarf Ring', tags: ['red'] },
    { name: 'Red Mittens', variants: [{ sku: 'RM-1' }] },
    { name: 'Umbrella' },
  ]) {
    ids.push((await addProduct(shop, sketch)).id);
  }
  await shop.services.revisions.refresh();
});

describe('the explanation of a search', () => {
  it('says where each word was found, and which are missing', async () => {
    const [scarf, ring, mittens, umbrella] = await explain(shop.services, 'red scarf', ids);
    expect(scarf?.parts.slice(0, 3)).toMatchObject([
      { reason: 'word', words: ['red'], places: ['name'] },
      { reason: 'word', words: ['scarf'], places: ['name', 'description'] },
      { reason: 'neighbours', words: ['red', 'scarf'] },
    ]);
    expect(ring?.parts[0]).toMatchObject({ reason: 'word', places: ['labels'] });
    expect(mittens?.parts[1]).toEqual({ reason: 'missing', words: ['scarf'], points: 0 });
    expect([scarf, ring, mittens, umbrella].map((one) => one?.tier)).toEqual(['all', 'all', 'some', 'none']);
  });

  it('has scores in the order of the results', async () => {
    const found = [...(await shop.services.search.find('red scarf')).ids];
    const scores = (await explain(shop.services, 'red scarf', found)).map(({ score }) => score);
    expect(new Set(scores).size).toBe(3);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
  });

  it('tells a SKU from words', async () => {
    expect((await explain(shop.services, 'rm1', ids))[2]?.tier).toBe('sku');
  });
});
