import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { PASSWORD } from '../support/customers.js';
import { linkIn, useMailServer } from '../support/mail.js';
import { addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';
import { Storefront } from './storefront.js';

describeInBrowser('a shopper in a browser', () => {
  const smtp = useMailServer();
  const shop = useShop(() => ({ SMTP_URL: smtp().url }));
  let browser: Browser;

  async function open(path: string, options: BrowserContextOptions = {}) {
    const page = await browser.newPage({ baseURL: shop.url, ...options });
    await page.goto(path);
    return new Storefront(page);
  }

  beforeAll(async () => {
    browser = await launchBrowser();
    await addProducts(shop, [
      {
        name: 'Cloche',
        optionNames: ['Colour'],
        variants: [{ options: ['Green'] }, { options: ['Red'], price: 2500, stock: 4 }],
      },
      { name: 'Fez', attributes: [{ name: 'Colour', values: ['Red'] }], variants: [{ price: 500 }] },
      { name: 'Boater', variants: [{ stock: 0 }] },
    ]);
  });
  afterAll(() => browser?.close());

  it('filters, sorts and adds without a reload, and Back still works', async () => {
    const store = await open('/categories/hats');
    const { page } = store;
    let loads = 0;
    page.on('load', () => loads++);

    await store.tick('colour/red');
    expect([await store.total(), page.url()]).toEqual([2, `${shop.url}/categories/hats/filter/colour/red`]);
    expect(await page.locator(':focus').getAttribute('data-facet')).toBe('colour/red');
    await page.getByLabel('Sort by').selectOption('price-asc');
    await page.locator('[data-product=fez]:first-child').waitFor();
    await store.press('Add to cart: Fez');
    await store.sees('Fez is in your cart.');
    expect(await page.locator('.cart-count').innerText()).toBe('1');

    await page.goBack();
    await page.goBack();
    await page.locator('[data-total="3"]').waitFor();
    expect(loads).toBe(0);
  });

  it.each([true, false])(
    'fills a cart, registers, shares a list, rates and asks for an alert (script: %s)',
    async (script) => {
      const store = await open('/categories/hats', { javaScriptEnabled: script });
      const { page } = store;
      const email = `script-${script}@example.com`;
      await store.tick('colour/red');
      await store.follow('Cloche');
      await page.getByRole('radio', { name: 'Red' }).check();
      if (script) await store.sees('Only 4 left');
      await page.getByLabel('Quantity').fill('2');
      await store.press('Add to cart');
      await store.sees('$50.00');
      await store.follow('View cart');
      await store.follow('Continue shopping');
      await page.waitForURL('**/categories/hats/filter/colour/red');

      await store.follow('Fez');
      await store.press('Add to wish list');
      await store.follow('Sign in');
      await store.follow('Create an account');
      await page.getByLabel('Name', { exact: true }).fill('Test Shopper');
      await page.getByLabel('E-mail', { exact: true }).fill(email);
      await page.getByLabel('Password').fill(PASSWORD);
      await store.press('Create');
      await page.waitForURL('**/check-mail*');
      await shop.runJobs();
      await page.goto(
        linkIn(
          smtp().received.find(({ to }) => to.includes(email)),
          '/account/confirm',
        ),
      );
      await store.press('Confirm');
      await page.getByLabel('E-mail').fill(email);
      await page.getByLabel('Password').fill(PASSWORD);
      await store.press('Sign in');
      await page.waitForURL('**/wishlist');

      await store.press('Make a link');
      const friend = await open(await page.getByLabel('Anyone with this link').inputValue(), {
        javaScriptEnabled: script,
      });
      await friend.press('Buy as a gift');
      await friend.sees('From the wish list');

      await store.follow('Fez');
      await store.follow('Give 4 stars');
      await store.press('Send my review');
      await page.getByRole('img', { name: '4 out of 5 stars' }).first().waitFor();
      await page.goto('/products/boater');
      await store.press('Tell me when it is back');
      await page.locator('.notice.success').waitFor();

      await page.getByRole('link', { name: /^Cart/ }).first().click();
      await store.press('Save for later');
      await store.press('Move to cart');
      await store.sees('Cloche is in your cart.');
      expect(await page.locator('[data-line=cloche]').getAttribute('data-quantity')).toBe('2');
    },
  );
});
