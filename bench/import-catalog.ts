import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify/sync';

export interface Shape {
  variants: number;
  descriptionWords: number;
  pictures: number;
}

export const SHAPES = {
  simple: { variants: 1, descriptionWords: 30, pictures: 1 },
  clothing: { variants: 4, descriptionWords: 80, pictures: 4 },
} satisfies Record<string, Shape>;

/** One product in `MARKED_EVERY` has this word in its name and this brand, so that results can be checked. */
export const MARK = 'haberdine';
export const MARKED_EVERY = 50;

const HEADER = [
  'Handle',
  'Title',
  'Body (HTML)',
  'Vendor',
  'Type',
  'Tags',
  'Published',
  'Option1 Name',
  'Option1 Value',
  'Option2 Name',
  'Option2 Value',
  'Variant SKU',
  'Variant Grams',
  'Variant Inventory Tracker',
  'Variant Inventory Qty',
  'Variant Price',
  'Image Src',
];
const SYLLABLES = 'ba ce di fo gu ka le mi no pu ra se ti vo wu lan mor tel rik dun'.split(' ');
const SIZES = ['S', 'M', 'L', 'XL'];
const VOCABULARY = 20_000;

function seededRandom(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

function word(rank: number): string {
  return [...(rank + 20).toString(20)].map((digit) => SYLLABLES[Number.parseInt(digit, 20)]).join('');
}

function* lines(count: number, { variants, descriptionWords, pictures }: Shape): Generator<string> {
  const random = seededRandom();
  // Frequencies fall with rank, as in real text.
  const skewed = (limit: number): string => word(Math.floor(limit ** random()));
  const words = (length: number): string => Array.from({ length }, () => skewed(VOCABULARY)).join(' ');
  yield stringify([HEADER]);
  for (let product = 0; product < count; product++) {
    const isMarked = product % MARKED_EVERY === 0;
    const body = `<p>${words(descriptionWords - 10)}.</p>\n<ul><li>${words(5)}</li><li><b>${words(5)}</b></li></ul>`;
    const own = [
      `${words(4)}${isMarked ? ` ${MARK}` : ''}`,
      body,
      isMarked ? MARK : skewed(2_000),
      skewed(300),
      `${words(1)}, ${words(1)}`,
      'true',
    ];
    const [colour, price] = [skewed(40), (5 + 300 * random() ** 2).toFixed(2)];
    yield stringify(
      Array.from({ length: Math.max(variants, pictures) }, (_, row) => [
        `product-${product}`,
        ...own.map((cell) => (row === 0 ? cell : '')),
        ...(variants > 1 ? ['Size', SIZES[row], 'Colour', colour] : ['Title', 'Default Title', '', '']),
        `SKU-${product}-${row}`,
        Math.floor(2000 * random()),
        'shopify',
        Math.floor(20 * random()),
        price,
        `https://pictures.example/${product}-${row}.jpg`,
      ]),
    );
  }
}

/** A made-up catalogue in Shopify's format, the same on every run. */
export function writeCatalogFile(file: string, count: number, shape: Shape): Promise<void> {
  return pipeline(lines(count, shape), createWriteStream(file));
}
