import { decodeHTML, decodeHTMLStrict, escapeText } from 'entities';
import sanitizeHtml from 'sanitize-html';

const BLOCKS =
  'p div h2 h3 h4 h5 h6 ul ol li dl dt dd blockquote pre hr br table caption thead tbody tfoot tr th td';
const INLINE = 'a strong b em i u s del ins sub sup small mark code abbr';
const BLOCK_TAG = new RegExp(`</?(?:${BLOCKS.replaceAll(' ', '|')})\\b[^>]*>`, 'g');
const BLOCK_START = /<(?:p|div|h[1-6]|[uod]l|table|blockquote|pre)[\s/>]/i;
const ANY_TAG = /<(?:\/[a-z][a-z0-9]*>|!--|(?:br|hr|p|li|img|meta|script|iframe|style)[\s/>])/i;
const EMPTY_BLOCK = /<(p|div|h[2-6])>(?:\s|<br \/>)*<\/\1>/g;

const POLICY: sanitizeHtml.IOptions = {
  allowedTags: `${BLOCKS} ${INLINE}`.split(' '),
  allowedAttributes: { a: ['href'], th: ['colspan', 'rowspan'], td: ['colspan', 'rowspan'] },
  allowedSchemes: ['http', 'https', 'mailto', 'tel'],
  allowProtocolRelative: false,
  nonTextTags: ['script', 'style', 'textarea', 'option', 'noscript', 'iframe', 'title', 'svg', 'xmp'],
  parseStyleAttributes: false,
  nestingLimit: 40,
  // The page around the text has its own h1.
  transformTags: { h1: 'h2' },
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
 * Makes typed or imported text safe to print unescaped. Structure, emphasis and links stay; scripts, styles,
 * pictures and frames go. Text without block markup gets paragraphs from its line breaks.
 * Cleaning the result again changes nothing.
 */
export function cleanHtml(source: string): string {
  const text = source.replace(/\r\n?/g, '\n').replaceAll('\0', '');
  if (!ANY_TAG.test(text))
    return paragraphs(escapeText(decodeHTMLStrict(text)).replaceAll('&nbsp;', '\u00a0'));
  let html = sanitize(text);
  // Wrapping can cut through an inline element that spans paragraphs, which the second pass closes.
  if (!BLOCK_START.test(html)) html = sanitize(paragraphs(html.replace(/<br \/>\n/g, '\n')));
  return /(?:^|>)\s*[^<\s]/.test(html) ? html.trim() : '';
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
