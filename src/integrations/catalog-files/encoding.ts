import { isAscii, isUtf8 } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { OwnerError } from '../../platform/owner-error.js';
import type { CatalogFile } from './catalog-file.js';

export interface Encoding {
  name: string;
  /** The file does not say, so the owner should look at a sample. */
  guessed: boolean;
}

/** The code page in which Windows saves text for these languages. All others use windows-1252. */
const CODE_PAGES: Record<string, string> = {
  'windows-1250': 'cs hr hu pl ro sk sl',
  'windows-1251': 'be bg mk ru sr uk',
  'windows-1253': 'el',
  'windows-1254': 'az tr',
  'windows-1255': 'he',
  'windows-1256': 'ar fa ur',
  'windows-1257': 'et lt lv',
  'windows-874': 'th',
  shift_jis: 'ja',
  gb18030: 'zh',
  'euc-kr': 'ko',
  big5: '',
};
export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  ...Object.keys(CODE_PAGES),
  'macintosh',
  'cp850',
];

const LATIN_PAGES = ['windows-1252', 'windows-1250', 'windows-1254', 'windows-1257', 'macintosh', 'cp850'];
/** The letters beyond ASCII that each language uses. A wrong code page gives a mixture that none does. */
const ALPHABETS = [
  'àâæçéèêëîïôœùûü',
  'äöüßé',
  'áéíóúñü¿¡',
  'áàâãçéêíóôõú',
  'àèéìòù',
  'åäöæøé',
  'áðéíóúýþæö',
  'ąćęłńóśźż',
  'áäčďéěíľňóôřšťúůýž',
  'áéíóöőúüű',
  'ăâîşţ',
  'čćđšž',
  'çğıİöşüâ',
  'ąčęėįšųūž',
  'āčēģīķļņšūž',
  'äöõüšž',
];
const PUNCTUATION = '€£¥¢°®©™–—‘’“”„«»…•·×½¼¾²µºª\u00a0';
const SAMPLE_BYTES = 100_000;
/** The confidence that chardet gives any encoding in which the bytes are valid. */
const MERELY_POSSIBLE = 10;

/** The words that have bytes beyond ASCII, as only those tell code pages apart. */
function tellingWords(bytes: Buffer): string[] {
  return bytes
    .toString('latin1')
    .split(/[\s,;"<>](?<!\xa0)/)
    .filter((word) => /[\x80-\xff]/.test(word));
}

/** The share of the sample's special characters that make sense in one language. */
function latinFit(sample: Buffer, page: string): number {
  const text = iconv.decode(sample, page);
  const special = text.match(/\P{ASCII}/gu) ?? [];
  const misplaced =
    text.match(/(?<=\p{Ll})(?=\P{ASCII})\p{Lu}|(?<=\p{L})[^\p{L}\p{ASCII}’–—\u00a0](?=\p{L})/gu) ?? [];
  const fitting = ALPHABETS.map((letters) => {
    const allowed = new Set(letters + letters.toUpperCase() + PUNCTUATION);
    return special.filter((character) => allowed.has(character)).length;
  });
  return (Math.max(...fitting) - misplaced.length) / special.length;
}

/** For a sample too short for chardet: words with ordinary capitals and a usual share of vowels. */
function readsAsCyrillic(sample: Buffer): boolean {
  const text = iconv.decode(sample, 'windows-1251');
  const vowels = (text.match(/[аеёиоуыэюяіїє]/gi)?.length ?? 0) / (text.match(/\P{ASCII}/gu)?.length ?? 1);
  return vowels > 0.3 && vowels < 0.55 && !/\p{Ll}\p{Lu}/u.test(text);
}

function guessCodePage(words: string[], locale: string): string {
  const sample = Buffer.from(words.join(' '), 'latin1');
  const language = locale.split('-')[0] ?? '';
  const local =
    Object.keys(CODE_PAGES).find((page) => CODE_PAGES[page]?.split(' ').includes(language)) ?? 'windows-1252';
  // In Latin text an accented letter stands among plain ones; in other scripts whole words are beyond ASCII.
  const foreign = words.filter((word) => /[\x80-\xff]{3}/.test(word) && !/[a-z]{2}/i.test(word));
  if (foreign.length * 3 < words.length) {
    const pages = LATIN_PAGES.includes(local) ? [local, ...LATIN_PAGES] : LATIN_PAGES;
    // A page further down the list has to fit clearly better.
    return pages.reduce((best, page) =>
      latinFit(sample, page) > latinFit(sample, best) + 0.15 ? page : best,
    );
  }
  const decodes = (page: string): boolean => !iconv.decode(sample, page).includes('\ufffd');
  if (!LATIN_PAGES.includes(local) && decodes(local)) return local;
  const ranked = chardet
    .analyse(Buffer.from(foreign.join(' '), 'latin1'))
    .filter(({ confidence }) => confidence > MERELY_POSSIBLE)
    .map(({ name }) =>
      name.toLowerCase().replace('iso-8859-7', 'windows-1253').replace('iso-8859-8', 'windows-1255'),
    );
  const page = [...ranked, ...(readsAsCyrillic(sample) ? ['windows-1251'] : [])].find(
    (name) => name in CODE_PAGES && !LATIN_PAGES.includes(name) && decodes(name),
  );
  if (page) return page;
  throw new OwnerError(
    'The file’s encoding is not recognised. Save it as “CSV UTF-8”, or choose the encoding (--encoding).',
  );
}

function markedEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';
  const start = head.subarray(0, 400);
  const zeros = (offset: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === offset).length;
  if (zeros(1) > start.length / 20 && zeros(1) > 4 * zeros(0)) return 'utf-16le';
  if (zeros(0) > start.length / 20 && zeros(0) > 4 * zeros(1)) return 'utf-16be';
  if (zeros(0) + zeros(1) > 2) throw new OwnerError('This is not a CSV, TSV or .xlsx file.');
  return undefined;
}

/** The file in pieces that never end inside a UTF-8 character. */
async function* wholeCharacters(file: CatalogFile): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of file.read()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const lastStart = bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
    const end = lastStart >= bytes.length - 4 && lastStart >= 0 ? lastStart : bytes.length;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/** Looks at the whole file, since its first accent may be on the last line. */
export async function detectEncoding(file: CatalogFile, head: Buffer, locale: string): Promise<Encoding> {
  const marked = markedEncoding(head);
  if (marked) return { name: marked, guessed: false };
  const broken: string[] = [];
  let sampled = 0;
  let soundWords = 0;
  for await (const bytes of wholeCharacters(file)) {
    if (isAscii(bytes)) continue;
    if (isUtf8(bytes)) {
      soundWords += soundWords > 1000 ? 0 : tellingWords(bytes).length;
      continue;
    }
    for (const word of tellingWords(bytes)) {
      if (isUtf8(Buffer.from(word, 'latin1'))) soundWords++;
      else if (sampled < SAMPLE_BYTES) {
        broken.push(word);
        sampled += word.length;
      }
    }
    if (sampled >= SAMPLE_BYTES) break;
  }
  if (broken.length === 0) return { name: 'utf-8', guessed: false };
  if (soundWords * 2 < broken.length) return { name: guessCodePage(broken, locale), guessed: true };
  const example = Buffer.from(broken[0] ?? '', 'latin1').toString('utf8', 0, 60);
  throw new OwnerError(
    `The file mixes UTF-8 with another encoding, as in “${example}”. Correct that text, or choose the encoding (--encoding).`,
  );
}

export async function* asUtf8(file: CatalogFile, encoding: string): AsyncGenerator<Buffer> {
  if (!iconv.encodingExists(encoding)) {
    throw new OwnerError(
      `The encoding “${encoding}” is unknown. Use one such as ${ENCODINGS.slice(0, 5).join(', ')}.`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  let started = false;
  for await (const chunk of file.read()) {
    if (started) yield encoding === 'utf-8' ? chunk : Buffer.from(decoder.write(chunk));
    else {
      const bytes = encoding === 'utf-8' ? chunk : Buffer.from(decoder.write(chunk));
      // A PHP script that prints white space first leaves the byte-order mark behind it.
      yield Buffer.from(
        bytes.toString('latin1').replace(/^([\t\n\r ]*?)[\t ]*(?:\xef\xbb\xbf)+/, '$1'),
        'latin1',
      );
      started = true;
    }
  }
  yield Buffer.from(decoder.end() ?? '');
}
