import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { FILE_LIMITS } from '../../../src/integrations/catalog-files/catalog-file.js';
import { fileOf, readFile, workbookOf } from '../../support/imports.js';

const HEADER = 'Handle,Title,Variant SKU,Variant Grams,Variant Price,Tags';
const ROWS = 'beret,Béret à pois,B-1,1800,12.50,été\ncrown,Crown,007,950,1234.00,\n';
const CLEAN = `${HEADER}\n${ROWS}`;
const SEMICOLONS = CLEAN.replaceAll(',', ';');

async function prices(cells: string[], currency = 'USD', choices = {}) {
  const text = `Name;Price\n${cells.map((cell, row) => `Hat ${row};${cell}`).join('\n')}`;
  const { products, problems } = await readFile(text, choices, currency);
  return [...products.map(({ variants }) => variants[0]?.currentPrice), ...problems];
}

describe('a file as people save it', () => {
  it.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['white space before the mark', `\n\t\ufeff"Handle"${CLEAN.slice(6)}`],
    ['UTF-16 with tabs', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
    ['big-endian UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['decomposed accents', CLEAN.normalize('NFD')],
    ['old Macintosh line ends', CLEAN.replaceAll('\n', '\r')],
    ['decimal commas', SEMICOLONS.replace('12.50', '12,50').replace('1234.00', '1.234,00')],
    ['a sep= line', `sep=;\r\n${SEMICOLONS}`],
    ['thousands separators', CLEAN.replace('1800', '"1,800"').replace('1234.00', '"1,234.00"')],
    ['currency signs', SEMICOLONS.replace('12.50', '$12.50').replace('1234.00', '1 234,00 USD')],
    ['another header case', `${HEADER.toUpperCase().replaceAll(' ', '_')}\n${ROWS}`],
    ['a title above the header', `Spring price list,,,,,\n\n${CLEAN}`],
    ['empty and short rows', CLEAN.replace('crown', ',,,\n\ncrown').replace('00,\n', '00')],
    ['apostrophes and formulas that keep text', CLEAN.replace('007', "'007").replace('B-1', '="B-1"')],
    ['a code fence around it', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['a repeated header', CLEAN.replace('crown', `${HEADER}\ncrown`)],
    [
      '.xlsx',
      workbookOf([
        HEADER.split(','),
        ['beret', 'Béret à pois', 'B-1', 1800, 12.5, 'été'],
        ['crown', 'Crown', '007', 950, 1234],
      ]),
    ],
  ])('reads the same with %s', async (_, content) => {
    const { products, problems } = await readFile(content);
    expect(problems).toEqual([]);
    expect(products).toMatchObject([
      {
        slug: 'beret',
        name: 'Béret à pois',
        tags: ['été'],
        variants: [{ sku: 'B-1', weight: 1800, currentPrice: 1250 }],
      },
      {
        slug: 'crown',
        name: 'Crown',
        tags: [],
        variants: [{ sku: '007', weight: 950, currentPrice: 123_400 }],
      },
    ]);
  });

  it('reads the same when it arrives in pieces that split characters', async () => {
    expect(await readFile(fileOf(CLEAN, 7))).toEqual(await readFile(CLEAN));
  });

  it.each([
    ['windows-1250', 'Żółty kapelusz z dużą wstążką'],
    ['windows-1251', 'Шляпа фетровая с лентой'],
    ['windows-1252', 'Größe für Männer, 5 €'],
    ['shift_jis', 'ふわふわのウールのぼうし、あたたかいです'],
  ])('is recognised as %s, and the guess is reported', async (encoding, name) => {
    const { products, notes } = await readFile(iconv.encode(`Name;Price\n${name};5`, encoding));
    expect(products[0]?.name).toBe(name);
    expect(notes.join()).toContain(encoding);
  });
});

describe('rows of an owner’s file that share a name', () => {
  it.each(['Top\u00a0hat', 'Top  hat', '<b>Top hat</b>'])(
    'stay one product when one has it as %j',
    async (name) => {
      const { products } = await readFile(`Name,Size,Price\nTop hat,S,5\n${name},M,6`);
      expect(products).toMatchObject([
        { name: 'Top hat', variants: [{ options: ['S'] }, { options: ['M'] }] },
      ]);
    },
  );
});

describe('a column of numbers', () => {
  it('settles 1,800 from its other cells', async () => {
    expect(await prices(['1,800', '12.50'])).toEqual([180_000, 1250]);
    expect(await prices(['1.800', '12,50'])).toEqual([180_000, 1250]);
  });

  it('sets aside a number that stays ambiguous, until the owner says', async () => {
    expect(await prices(['1,800', '12'])).toEqual([1200, expect.stringMatching(/^2 Price: .*1800 or 1\.8/)]);
    expect(await prices(['1,800', '12'], 'USD', { decimal: 'point' })).toEqual([180_000, 1200]);
  });

  it('follows the decimals of the currency', async () => {
    expect(await prices(['1,800'], 'JPY')).toEqual([1800]);
    expect(await prices(['1.800'], 'KWD')).toEqual([1800]);
  });

  it.each(['ask', '-5', '12.50.1', '10-20', '12k', '1,23,4'])('sets %s aside as a price', async (cell) => {
    expect(await prices([cell])).toEqual([expect.stringMatching(/^2 Price: /)]);
  });

  it('takes a workbook’s number at its value', async () => {
    const { products } = await readFile(
      workbookOf([
        ['Name', 'Price', 'Weight (kg)'],
        ['Fez', 19.989999999999995, 1.125],
      ]),
    );
    expect(products[0]?.variants).toMatchObject([{ currentPrice: 1999, weight: 1125 }]);
  });
});

describe('a row that cannot be taken', () => {
  it('is named by the line it starts on, below cells of several lines', async () => {
    const { problems } = await readFile(
      'Name,Description,Price\r\nFez,"Red\r\nfelt",5\r\n\r\nCap,,x\r\nHat,,1,50',
    );
    expect(problems).toEqual(['5 Price: “x” is not a price.', expect.stringMatching(/^6 : .*more cells/)]);
  });

  it('may be one with a cell past the limit', async () => {
    const { problems } = await readFile(
      `Name,Description\nFez,${'x'.repeat(FILE_LIMITS.cellCharacters + 1)}`,
    );
    expect(problems).toEqual([expect.stringMatching(/^2 Description: .*limit/)]);
  });
});

describe('a file that cannot be read', () => {
  it.each([
    ['nothing', '', /empty/],
    ['only a header', HEADER, /no products/],
    ['an open quotation mark', `${CLEAN}fez,"Fez,1`, /line 4 is never closed/],
    ['no known column', 'foo,bar\n1,2', /“foo”, “bar”/],
    ['two encodings', Buffer.concat([Buffer.from(CLEAN), Buffer.from('fez,Fèz', 'latin1')]), /mixes UTF-8/],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls/],
    ['a damaged archive', Buffer.from('PK\x03\x04 and then nothing'), /not a readable \.xlsx/],
    ['a size past the limit', { ...fileOf(CLEAN), size: FILE_LIMITS.bytes + 1 }, /500 MB/],
  ])('is refused for %s', async (_, content, reason) => {
    await expect(readFile(content)).rejects.toThrow(reason);
  });

  it('is refused for unpacking past the limit', async () => {
    const padding = { 'xl/sharedStrings.xml': Buffer.alloc(FILE_LIMITS.unpackedWorkbookBytes + 1, ' ') };
    await expect(readFile(workbookOf([['Name']], padding))).rejects.toThrow(/unpacks to more/);
  });

  it('is refused for a stray cell in a far corner', async () => {
    const sheet = Buffer.from(
      '<worksheet><sheetData><row r="900000"><c r="ZZ900000"><v>1</v></c></row></sheetData></worksheet>',
    );
    await expect(readFile(workbookOf([], { 'xl/worksheets/sheet1.xml': sheet }))).rejects.toThrow(
      /spans more/,
    );
  });
});
