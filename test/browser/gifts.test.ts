import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { shareWish } from '../support/gifts.js';
import { useShop } from '../support/shop.js';
import { Storefront } from './storefront.js';

describeInBrowser('a giver on a product’s page', () => {
  const shop = useShop();
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  it('still has a gift after picking another variant and reloading', async () => {
    const { link } = await shareWish(shop);
    const page = await browser.newPage({ baseURL: shop.url });
    const store = new Storefront(page);
    await page.goto(link);
    await store.follow('Hat');
    await page.waitForURL('**/products/*');
    const opened = page.url();
    await page.getByRole('radio', { name: 'Green' }).check();
    await page.waitForURL((url) => url.href !== opened);
    await page.reload();
    await store.press('Add to cart');
    await store.follow('View cart');
    expect(await page.locator('[data-line]').innerText()).toMatch(/Green.*From the wish list “Birthday”/s);
  });
});
