import { decodeHTML, decodeHTMLStrict, escapeText } from 'entities';
import sanitizeHtml from 'sanitize-html';

const BLOCKS =
  'p div h2 h3 h4 h5 h6 ul ol li dl dt dd blockquote pre hr br table caption thead tbody tfoot tr th td';
const INLINE = 'a strong b em i u s del ins sub sup small mark code abbr img';
const BLOCK_TAG = new RegExp(`</?(?:${BLOCKS.replaceAll(' ', '|')})\\b[^>]*>`, 'g');
const BLOCK_START = /<(?:p|div|h[1-6]|[uod]l|table|blockquote|pre)[\s/>]/i;
const ANY_TAG = /<(?:\/[a-z][a-z0-9]*>|!--|(?:br|hr|p|li|img|meta|script|iframe|style)[\s/>])/i;
const EMPTY_BLOCK = /<(p|div|h[2-6])>(?:\s|<br \/>)*<\/\1>/g;

const PICTURE = /<img src="([^"]*)"[^>]*>/g;
const OWN_PICTURE = /^\/images\/[a-z0-9-]+\.webp$/;
const MAX_ADDRESS_LENGTH = 2000;

const ATTRIBUTES: Record<string, string[]> = {
  a: ['href'],
  img: ['src', 'alt', 'width', 'height'],
  th: ['colspan', 'rowspan'],
  td: ['colspan', 'rowspan'],
};

/** What `cleanHtml` keeps, in the form that the admin's editor takes it: `p,a[href],…`. */
export const RICH_TEXT_ELEMENTS = `${BLOCKS} ${INLINE}`
  .split(' ')
  .map((tag) => (ATTRIBUTES[tag] ? `${tag}[${ATTRIBUTES[tag].join('|')}]` : tag))
  .join();

/** One of the shop's pictures, or a web address from which a copy can be made. */
function pictureAddress(typed = ''): string | undefined {
  const address = typed.trim().replace(/^\/\//, 'https://');
  if (OWN_PICTURE.test(address)) return address;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return undefined;
  const href = new URL(address).href.replaceAll('\\', '%5C');
  return escapeText(href).length <= MAX_ADDRESS_LENGTH ? href : undefined;
}

/** `src` comes first, which is how pictures are found in stored text. */
function cleanPicture(
  tagName: string,
  { src, alt = '', width, height }: sanitizeHtml.Attributes,
): sanitizeHtml.Tag {
  const size = Object.entries({ width, height }).filter(([, pixels]) => /^[1-9]\d{0,3}$/.test(pixels ?? ''));
  return { tagName, attribs: { src: pictureAddress(src) ?? '', alt, ...Object.fromEntries(size) } };
}

const POLICY: sanitizeHtml.IOptions = {
  allowedTags: `${BLOCKS} ${INLINE}`.split(' '),
  allowedAttributes: ATTRIBUTES,
  allowedSchemes: ['http', 'https', 'mailto', 'tel'],
  allowProtocolRelative: false,
  nonTextTags: ['script', 'style', 'textarea', 'option', 'noscript', 'iframe', 'title', 'svg', 'xmp'],
  parseStyleAttributes: false,
  nestingLimit: 40,
  // The page around the text has its own h1.
  transformTags: { h1: 'h2', img: cleanPicture },
  exclusiveFilter: ({ tag, attribs }) => tag === 'img' && !attribs.src,
};

function sanitize(source: string): string {
  let html = sanitizeHtml(source, POLICY);
  for (let before = ''; before !== html; ) {
    before = html;
    html = html.replace(EMPTY_BLOCK, '');
  }
  return html;
}

function paragraphs(inline: string): string {
  return inline
    .split(/\n\s*\n/)
    .map((part) => part.trim())
    .filter(Boolean)
    .map(
      (part) =>
        `<p>${part
          .split('\n')
          .map((line) => line.trim())
          .join('<br />')}</p>`,
    )
    .join('\n');
}

/**
 * Makes typed or imported text safe to print unescaped. Structure, emphasis, links and pictures stay; scripts,
 * styles and frames go. Text without block markup gets paragraphs from its line breaks.
 * Cleaning the result again changes nothing.
 */
export function cleanHtml(source: string): string {
  const text = source.replace(/\r\n?/g, '\n').replaceAll('\0', '');
  if (isPlain(text)) return paragraphs(escapeText(decodeHTMLStrict(text)).replaceAll('&nbsp;', '\u00a0'));
  let html = sanitize(text);
  // Wrapping can cut through an inline element that spans paragraphs, which the second pass closes.
  if (!BLOCK_START.test(html)) html = sanitize(paragraphs(html.replace(/<br \/>\n/g, '\n')));
  return /(?:^|>)\s*[^<\s]|<img /.test(html) ? html.trim() : '';
}

export function isPlain(text: string): boolean {
  return !ANY_TAG.test(text);
}

/** HTML that is only paragraphs is edited as it was typed, without tags. */
export function editableText(html: string): string {
  const spaced = html.replace(/<\/p>\s*<p>/g, '</p>\n<p>');
  const text = decodeHTML(
    spaced
      .replaceAll('</p>\n<p>', '\n\n')
      .replaceAll('<br />', '\n')
      .replace(/<\/?p>/g, ''),
  );
  return isPlain(text) && cleanHtml(text) === spaced ? text : html;
}

const LOSSES: [RegExp, string][] = [
  [/<(?:iframe|video|audio|embed|object)[\s/>]/i, 'videos and other embedded content'],
  [/<(?:script|form|input|button|select|textarea)[\s/>]/i, 'scripts and forms'],
  [/<svg[\s/>]/i, 'SVG drawings'],
  [/<(?:style|font)[\s/>]|<[a-z][^<>]*\sstyle\s*=/i, 'colours, fonts and other styling'],
];

/** What a reader would miss in `cleaned`, in words: "videos and other embedded content". */
export function lossesIn(source: string, cleaned: string): string[] {
  if (isPlain(source)) return [];
  const losses = LOSSES.filter(([pattern]) => pattern.test(source)).map(([, words]) => words);
  const lostPicture = (source.match(/<img[\s/>]/gi)?.length ?? 0) > picturesIn(cleaned).length;
  return lostPicture ? ['pictures whose address cannot be used', ...losses] : losses;
}

/** The pictures' addresses in HTML that came from `cleanHtml`, still escaped. */
export function picturesIn(html: string): string[] {
  return [...html.matchAll(PICTURE)].map(([, source = '']) => source);
}

export function isOutside(source: string): boolean {
  return source.startsWith('http');
}

/** A picture for which `addressOf` gives nothing is left out. */
export function replaceOutsidePictures(
  html: string,
  addressOf: (source: string) => string | undefined,
): string {
  return html.replace(PICTURE, (tag, source: string) => {
    const address = isOutside(source) ? addressOf(source) : source;
    return address ? tag.replace(`"${source}"`, () => `"${address}"`) : '';
  });
}

function oneLine(text: string): string {
  return text.replace(/\s{2,}|[^\S ]/g, ' ').trim();
}

/** The words of HTML that came from `cleanHtml`, on one line. */
export function htmlToText(html: string): string {
  const text = html.replace(BLOCK_TAG, ' ').replace(/<[^<>]*>/g, '');
  return oneLine(text.includes('&') ? decodeHTML(text) : text);
}

/** A name or label as one line of text. Exports write `&amp;` and the odd tag in these. */
export function plainLine(source: string): string {
  if (ANY_TAG.test(source) && /<\/?(?:b|strong|em|i|span|br|sup|p)[\s/>]/i.test(source)) {
    return htmlToText(cleanHtml(source));
  }
  return oneLine(source.includes('&') ? decodeHTMLStrict(source) : source);
}

/** The start of `text` for a card: whole sentences where they fill it well, or else whole words. */
export function summarize(text: string, maxLength = 160): string {
  if (text.length <= maxLength) return text;
  const head = text.slice(0, maxLength).replace(/[\ud800-\udbff]$/, '');
  const sentences = /^.*(?:[.!?](?=\s)|[。！？])/s.exec(head)?.[0] ?? '';
  if (sentences.length >= maxLength / 3) return sentences;
  const lastSpace = head.lastIndexOf(' ');
  const words = lastSpace > maxLength / 2 ? head.slice(0, lastSpace) : [...head].slice(0, -1).join('');
  return `${words.replace(/[\s,;:–-]+$/, '')}…`;
}
