import { randomUUID } from 'node:crypto';
import { FILTERS, inStockItem, RARE_WORDS, SMALL_CATEGORY, WORD_PAIRS, WORDS } from './catalog.js';
import type { Census } from './census.js';
import type { Client, Reply } from './client.js';

export interface Scenario {
  name: string;
  /** As a multiple of the floor, for up to 100,000 products. */
  target?: number;
  /** Makes the scenario's request number `turn`, and throws unless the reply is right. */
  run(client: Client, turn: number): Promise<Reply>;
}

const PAGE_SIZE = 24;

export async function page(client: Client, path: string, ...wanted: string[]): Promise<Reply> {
  const reply = await client.send(path);
  const missing = wanted.find((text) => !reply.body.includes(text));
  if (reply.status === 200 && missing === undefined) return reply;
  throw new Error(`${path} answered ${reply.status}${missing ? `, without ${missing}` : ''}`);
}

/** Checks the total, the number of cards, and that filters were counted, `counts` exactly. */
async function listing(
  client: Client,
  path: string,
  total: number,
  counts: Record<string, number> = {},
): Promise<Reply> {
  const options = Object.entries(counts).map(
    ([facet, count]) => `data-facet="${facet}" data-count="${count}"`,
  );
  const reply = await page(client, path, `data-total="${total}"`, 'data-facet="brand/', ...options);
  const before = (Number(/page=(\d+)/.exec(path)?.[1] ?? 1) - 1) * PAGE_SIZE;
  const cards = reply.body.split('data-product=').length - 1;
  if (cards !== Math.min(PAGE_SIZE, total - before)) throw new Error(`${path} showed ${cards} products`);
  return reply;
}

export function floorScenario(products: number): Scenario {
  return {
    name: 'Floor',
    run: (client, turn) => page(client, `/${(turn * 7919) % (products - 24)}`, '</li></ul>'),
  };
}

export function shopScenarios(products: number, census: Census): Scenario[] {
  const pick = <Item>(items: Item[], turn: number): Item => items[turn % items.length] as Item;
  const item = (turn: number): number => (turn * 7919) % products;
  const sort = (turn: number): string =>
    pick(['', 'price-asc', 'price-desc', 'newest', 'name', 'rating', 'popular'], turn);
  const commonWords = WORDS.filter((word) => Math.abs(census(word) / products - 0.1) < 0.015);
  const lastPage = Math.ceil(products / PAGE_SIZE);

  return [
    {
      name: 'Largest category, pages 1–20',
      target: 10,
      run: (client, turn) =>
        listing(
          client,
          `/categories/category-0?sort=${sort(turn)}&page=${1 + (turn % 20)}`,
          census('category 0'),
          {
            'colour/colour-3': census('category 0 colour 3'),
          },
        ),
    },
    {
      name: 'The same with two filters',
      target: 10,
      run(client, turn) {
        const [colour, size] = [turn % FILTERS.colour, Math.floor(turn / FILTERS.colour) % FILTERS.size];
        const path = `/categories/category-0/filter/colour/colour-${colour}/filter/size/size-${size}`;
        const total = census(`category 0 colour ${colour} size ${size}`);
        return listing(client, `${path}?sort=${sort(turn)}`, total, { [`size/size-${size}`]: total });
      },
    },
    {
      name: '`/products` with one filter',
      target: 15,
      run(client, turn) {
        const colour = turn % FILTERS.colour;
        const path = `/products/filter/colour/colour-${colour}?sort=${sort(turn)}&page=${1 + (turn % 5)}`;
        return listing(client, path, census(`colour ${colour}`), {
          'size/size-2': census(`colour ${colour} size 2`),
        });
      },
    },
    {
      name: 'Search matching a tenth of the products',
      target: 25,
      run(client, turn) {
        const word = pick(commonWords, turn);
        return listing(
          client,
          `/search?q=${word}&page=${1 + (Math.floor(turn / commonWords.length) % 20)}`,
          census(word),
        );
      },
    },
    {
      name: 'Search with 50 matches',
      target: 6,
      run: (client, turn) =>
        listing(client, `/search?q=${pick(RARE_WORDS, turn)}`, census(pick(RARE_WORDS, turn))),
    },
    {
      name: 'Suggestions',
      target: 6,
      run(client, turn) {
        const start = pick(WORDS, (turn * 37) % 2000).slice(0, 3 + (turn % 4));
        return page(client, `/search/suggestions?q=${start}`, '/products/item-', start);
      },
    },
    {
      name: 'Product page',
      target: 4,
      run: (client, turn) => page(client, `/products/item-${item(turn)}`, `SKU-${item(turn)}-0`),
    },
    {
      name: 'Add to cart',
      target: 8,
      async run(client, turn) {
        // Every fifth addition is a new shopper's first, which also starts a session and a cart.
        if (turn % 5 === 0) client.cookies.clear();
        const number = inStockItem(item(turn));
        const { body } = await client.send(`/products/item-${number}`);
        const variant = /name="variant"[^>]* value="(\d+)"/.exec(body)?.[1] ?? '';
        const reply = await client.send(`/cart/add/item-${number}`, { variant, _key: randomUUID() });
        await page(client, reply.location ?? '', `data-line="item-${number}"`);
        return reply;
      },
    },
    {
      name: '`/products` with two filters',
      run(client, turn) {
        const [colour, size] = [turn % FILTERS.colour, Math.floor(turn / FILTERS.colour) % FILTERS.size];
        const path = `/products/filter/colour/colour-${colour}/filter/size/size-${size}?sort=${sort(turn)}`;
        return listing(client, path, census(`colour ${colour} size ${size}`));
      },
    },
    {
      name: 'Search for two words, each in a tenth',
      run(client, turn) {
        const pair = pick(WORD_PAIRS, turn);
        const path = `/search?q=${pair.join('+')}&mode=any&page=${1 + (Math.floor(turn / WORD_PAIRS.length) % 20)}`;
        return listing(client, path, census(pair.join(' or ')));
      },
    },
    {
      name: 'Small category',
      run: (client, turn) =>
        listing(
          client,
          `/categories/category-${SMALL_CATEGORY.number}?sort=${sort(turn)}&page=${1 + (turn % 6)}`,
          census(`category ${SMALL_CATEGORY.number}`),
        ),
    },
    {
      name: 'Last pages of `/products`',
      run: (client, turn) =>
        listing(client, `/products?sort=${sort(turn)}&page=${lastPage - (turn % 5)}`, products),
    },
    {
      name: 'Middle pages of `/products`',
      run: (client, turn) =>
        listing(client, `/products?sort=${sort(turn)}&page=${(lastPage >> 1) + turn}`, products),
    },
    { name: 'Front page', run: (client) => page(client, '/', 'data-product=') },
    {
      name: 'Sitemap of 10,000 products',
      run: (client, turn) =>
        page(client, `/sitemap-products-${1 + (turn % Math.floor(products / 10_000))}.xml`, '</urlset>'),
    },
  ];
}
