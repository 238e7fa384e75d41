import type { Db } from '../../db/database.js';
import {
  cleanHtml,
  editableText,
  htmlToText,
  isPlain,
  replaceOutsidePictures,
} from '../../integrations/rich-text.js';
import { withCopies } from './text-pictures.js';

/** What a form's field holds for stored HTML. */
export async function textToEdit(db: Db, html: string): Promise<string> {
  return editableText(await withCopies(db, html, 'keep'));
}

/** The HTML to store. Text that comes back as it was offered leaves the stored HTML as it is, byte for byte. */
export async function textToStore(db: Db, typed: string, stored = ''): Promise<string> {
  const html = cleanHtml(typed);
  return (await textToEdit(db, html)) === (await textToEdit(db, cleanHtml(stored))) ? stored : html;
}

interface SectionText {
  description: string;
  descriptionHtml: string;
}

/** A section is drawn from memory, with no query for copies, so it takes only the shop's own pictures. */
export function sectionText(typed: string, stored?: SectionText): SectionText {
  if (stored && typed === (stored.descriptionHtml || stored.description).trim())
    return { description: stored.description, descriptionHtml: stored.descriptionHtml };
  if (isPlain(typed)) return { description: typed, descriptionHtml: '' };
  const html = cleanHtml(replaceOutsidePictures(cleanHtml(typed), () => undefined));
  const text = editableText(html);
  return isPlain(text)
    ? { description: text, descriptionHtml: '' }
    : { description: htmlToText(html), descriptionHtml: html };
}
