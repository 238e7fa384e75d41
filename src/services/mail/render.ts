import { decodeHTML } from 'entities';
import { convert, type HtmlToTextOptions } from 'html-to-text';
import type { Mail } from '../../domain/mail/mail.js';
import { failure, type Result, success } from '../../platform/result.js';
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

type RenderServices = Pick<Services, 'templates' | 'settings'>;
type Rendered = Pick<Mail, 'subject' | 'html' | 'plain'>;

function partsOf(template: string, html: string): Rendered {
  const subject = decodeHTML(/<title>(.*?)<\/title>/s.exec(html)?.[1] ?? '')
    .replace(/\s+/g, ' ')
    .trim();
  if (!subject) throw new Error(`The template mail/${template} sets no subject`);
  return { subject, html, plain: convert(html, PLAIN_TEXT) };
}

/** One template in `views/mail/` gives all three: the subject is its title, and the plain text follows its HTML. */
export function renderMail(
  { templates, settings }: RenderServices,
  template: string,
  values: object,
): Rendered {
  const name = `mail/${template}.njk`;
  try {
    return partsOf(template, templates.render(name, { shop: settings.shop, ...values }));
  } catch (cause) {
    // Nunjucks lists every template on the way, each by its full path, and gives the cause last.
    const reason = (cause as Error).message
      .trim()
      .split('\n')
      .at(-1)
      ?.trim()
      .replace(/^\w*Error: /, '');
    throw new Error(`${reason} (in ${name}, or a template that it uses)`, { cause });
  }
}

/** For where a mistake in the theme is to be shown, rather than thrown. */
export function tryRenderMail(
  services: RenderServices,
  template: string,
  values: object,
): Result<Rendered, 'broken-template'> {
  try {
    return success(renderMail(services, template, values));
  } catch (error) {
    return failure('broken-template', (error as Error).message);
  }
}

export function renderOrStandard(
  services: RenderServices,
  template: string,
  values: object,
): Rendered & { templateError: string | null } {
  const themed = tryRenderMail(services, template, values);
  if (themed.ok) return { ...themed.value, templateError: null };
  const html = services.templates.renderStandard(`mail/${template}.njk`, {
    shop: services.settings.shop,
    ...values,
  });
  return { ...partsOf(template, html), templateError: themed.message.text };
}
