import { AxeBuilder } from '@axe-core/playwright';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';

describeInBrowser('typing in the search box', () => {
  const shop = useShop();
  let browser: Browser;

  beforeAll(async () => {
    await addProducts(shop, [{ name: 'Felt Fedora' }, { name: 'Straw Fedora' }]);
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function typeIn(text: string) {
    const page = await (await browser.newContext()).newPage();
    await page.goto(shop.url);
    const box = page.getByRole('combobox', { name: 'Search the shop' });
    await box.pressSequentially(text);
    await page.getByRole('option', { name: `Search for “${text}”` }).waitFor();
    return { page, box };
  }

  it('opens an accessible list, from which the keyboard chooses a product', async () => {
    const { page, box } = await typeIn('fedo');
    await box.press('ArrowDown');
    await box.press('ArrowDown');
    expect(await page.locator(`#${await box.getAttribute('aria-activedescendant')}`).innerText()).toContain(
      'Straw Fedora',
    );
    expect((await new AxeBuilder({ page }).include('search-suggestions').analyze()).violations).toEqual([]);
    await box.press('Enter');
    await page.waitForURL('**/products/straw-fedora');
  });

  it('closes the list on Escape, keeps the text, and searches on Enter', async () => {
    const { page, box } = await typeIn('felt');
    await box.press('Escape');
    expect([await box.getAttribute('aria-expanded'), await box.inputValue()]).toEqual(['false', 'felt']);
    await box.press('Enter');
    await page.waitForURL('**/search?q=felt');
  });

  it('follows a click on an option', async () => {
    const { page } = await typeIn('felt');
    await page.getByRole('option', { name: 'Felt Fedora' }).click();
    await page.waitForURL('**/products/felt-fedora');
  });
});
