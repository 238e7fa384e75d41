import { pagePath } from '../../domain/content.js';
import { listFooterPages } from '../../repositories/content/pages.js';
import type { Revisions } from '../system/revisions.js';
import type { Templates } from '../system/templates.js';

/** Lets any template list the footer's pages without a query. */
export async function offerFooterPages(revisions: Revisions, templates: Templates): Promise<void> {
  const pages = await revisions.watch('pages', listFooterPages);
  templates.addGlobal('footerPages', () => pages.current);
  templates.addGlobal('pagePath', pagePath);
}
