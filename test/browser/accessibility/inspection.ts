import axe from 'axe-core';
import { HtmlValidate } from 'html-validate';
import type { Page } from 'playwright-core';

export const DESKTOP = { width: 1280, height: 900 };
export const SMALL_PHONE = { width: 320, height: 640 };

const WCAG_22_AA = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
const validator = new HtmlValidate({ root: true, extends: ['html-validate:standard'] });

export async function markupFaults(html: string) {
  const { results } = await validator.validateString(html);
  return results.flatMap(({ messages }) => messages.map((m) => `${m.ruleId}: ${m.message} at ${m.selector}`));
}

export async function axeFaults(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  return page.evaluate(async (runOnly) => {
    const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
      runOnly,
      resultTypes: ['violations'],
      selectors: false,
      // The only frames are sandboxed previews of mail, in which no script can run.
      iframes: false,
    });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
  }, WCAG_22_AA);
}

export async function scrollFaults(page: Page) {
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  return excess > 0 ? [`scrolls ${excess} px sideways`] : [];
}

/**
 * Draws a response in a tab that is already on the shop, with every fold in `<main>` open. Writing over the
 * document keeps axe loaded. Scripts are left out, as some would print or leave for a payment provider.
 */
export async function inspect(page: Page, html: string) {
  await page.setViewportSize(DESKTOP);
  await page.setContent(
    html.replace(/<script[^>]* src=[^>]*><\/script>|<meta http-equiv="refresh".*?>/g, ''),
  );
  await page.evaluate(() => {
    for (const fold of document.querySelectorAll('main details')) fold.setAttribute('open', '');
  });
  const faults = await Promise.all([axeFaults(page), markupFaults(html)]);
  await page.setViewportSize(SMALL_PHONE);
  return [...faults.flat(), ...(await scrollFaults(page))];
}
