import { pagePath } from '../domain/page.js';
import { listFooterPages } from '../repositories/pages.js';
import type { CoreServices } from './index.js';

/** Lets any template list the footer's pages without a query. */
export async function offerFooterPages({
  revisions,
  templates,
}: Pick<CoreServices, 'revisions' | 'templates'>): Promise<void> {
  const pages = await revisions.watch('pages', listFooterPages);
  templates.addGlobal('footerPages', () => pages.current);
  templates.addGlobal('pagePath', pagePath);
}
