import type { ProductRecord } from '../../src/domain/import/product-record.js';

/** A seeded catalogue, and what the benchmark needs to know about it to check replies. */

export type Random = () => number;

export function seededRandom(seed: number): Random {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

/** Draws 0 to `size - 1`, with a chance that falls as 1 / rank ^ `exponent`. */
function zipf(size: number, exponent: number): (random: Random) => number {
  let sum = 0;
  const bounds = Float64Array.from({ length: size }, (_, rank) => (sum += (rank + 1) ** -exponent));
  return (random) => {
    const target = random() * sum;
    let [low, high] = [0, size - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((bounds[middle] ?? 0) < target) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

const SYLLABLES = [...'bdfgklmnprtvz'].flatMap((consonant) => [...'aiou'].map((vowel) => consonant + vowel));

/** Three syllables and a `k`, which no stemmer shortens and no stop list holds. */
function word(rank: number): string {
  const code = (rank * 7919) % SYLLABLES.length ** 3;
  return `${[0, 1, 2].map((at) => SYLLABLES[Math.floor(code / SYLLABLES.length ** at) % SYLLABLES.length]).join('')}k`;
}

export const WORDS = Array.from({ length: 20_000 }, (_, rank) => word(rank));
export const FILTERS = { brand: 300, colour: 16, size: 8, material: 20 };
export const CATEGORIES = 200;

const drawWord = zipf(WORDS.length, 1);
// This exponent puts a tenth of the products in the largest category.
const drawCategory = zipf(CATEGORIES, 0.8);

/** Each of these words is in about a tenth of the products. */
export const WORD_PAIRS = Array.from({ length: 6 }, (_, at) => WORDS.slice(34 + 2 * at, 36 + 2 * at));

/** These stay the same size in a catalogue of any size, so that their times can be compared. */
export const SMALL_CATEGORY = { number: CATEGORIES - 1, size: 150 };
export const RARE_WORDS = Array.from({ length: 400 }, (_, at) => word(WORDS.length + at));
export const RARE_MATCHES = 50;

export interface Sketch {
  number: number;
  category: number;
  name: string[];
  description: string[];
  brand: number;
  material: number;
  variants: { colour: number; size: number; price: number }[];
}

export function* sketches(count: number, severalVariants: boolean): Generator<Sketch> {
  const random = seededRandom(20_26);
  const below = (limit: number): number => Math.floor(random() * limit);
  const words = (length: number): string[] => Array.from({ length }, () => WORDS[drawWord(random)] ?? '');
  const rareEvery = Math.max(1, Math.floor(count / (RARE_WORDS.length * RARE_MATCHES)));
  const smallEvery = Math.floor(count / SMALL_CATEGORY.size);

  for (let number = 0; number < count; number++) {
    const description = words(40);
    const rareSlot = number / rareEvery;
    if (Number.isInteger(rareSlot) && rareSlot < RARE_WORDS.length * RARE_MATCHES) {
      description[below(40)] = RARE_WORDS[rareSlot % RARE_WORDS.length] ?? '';
    }
    const [colour, size, price] = [below(FILTERS.colour), below(FILTERS.size), 100 + below(30_000)];
    yield {
      number,
      category:
        number % smallEvery === 0 ? SMALL_CATEGORY.number : drawCategory(random) % SMALL_CATEGORY.number,
      name: words(3 + below(3)),
      description,
      brand: below(FILTERS.brand),
      material: below(FILTERS.material),
      variants: Array.from({ length: severalVariants ? 2 + below(5) : 1 }, (_, at) => ({
        colour: (colour + (at >> 1)) % FILTERS.colour,
        size: (size + (at & 1)) % FILTERS.size,
        price: price + 100 * (at & 1),
      })),
    };
  }
}

/** One product in twenty is sold out. Gives this one's number, or its neighbour's if so. */
export function inStockItem(number: number): number {
  return number % 20 === 7 ? number - 1 : number;
}

export function toRecord(sketch: Sketch): ProductRecord {
  const { number, category } = sketch;
  return {
    slug: `item-${number}`,
    name: sketch.name.join(' '),
    description: sketch.description.join(' '),
    categories: [{ department: `Department ${category % 8}`, names: [`Category ${category}`] }],
    attributes: [
      { name: 'Brand', values: [`Brand ${sketch.brand}`] },
      { name: 'Material', values: [`Material ${sketch.material}`] },
    ],
    optionNames: ['Colour', 'Size'],
    variants: sketch.variants.map(({ colour, size, price }, at) => ({
      sku: `SKU-${number}-${at}`,
      options: [`Colour ${colour}`, `Size ${size}`],
      price,
      salePrice: number % 10 === 3 ? price - 50 : null,
      weight: 50 + (number % 2000),
      stock: inStockItem(number) === number ? 100_000 : 0,
    })),
  };
}
