import { decodeHTML } from 'entities';
import { convert, type HtmlToTextOptions } from 'html-to-text';
import type { Mail } from '../../domain/mail.js';
import type { Services } from '../services.js';

const PLAIN_TEXT: HtmlToTextOptions = {
  // Wrapping would break long links.
  wordwrap: false,
  selectors: [
    { selector: 'img', format: 'skip' },
    { selector: '.html-only', format: 'skip' },
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true, linkBrackets: ['<', '>'] } },
    { selector: 'h1', options: { uppercase: false } },
    { selector: 'h2', options: { uppercase: false } },
    { selector: 'table.figures', format: 'dataTable', options: { uppercaseHeaderCells: false } },
  ],
};

/** One template in `views/mail/` gives all three: the subject is its title, and the plain text follows its HTML. */
export function renderMail(
  { templates, settings }: Pick<Services, 'templates' | 'settings'>,
  template: string,
  values: object,
): Pick<Mail, 'subject' | 'html' | 'plain'> {
  const html = templates.render(`mail/${template}.njk`, { shop: settings.shop, ...values });
  const subject = decodeHTML(/<title>(.*?)<\/title>/s.exec(html)?.[1] ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  if (!subject) throw new Error(`The template mail/${template} sets no subject`);
  return { subject, html, plain: convert(html, PLAIN_TEXT) };
}
