import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { signInInBrowser } from '../support/admin.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { addCustomer, PASSWORD } from '../support/customers.js';
import { openForOrders, placeTestOrder } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

describeInBrowser('Back after signing out', () => {
  const shop = useShop();
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchBrowser({ backForwardCache: true });
    await openForOrders(shop);
  });
  afterAll(() => browser?.close());

  async function signIn(page: Page, email: string) {
    await page.goto('/account/sign-in');
    await page.locator('main [name=email]').fill(email);
    await page.locator('main [name=password]').fill(PASSWORD);
    await page.locator('main [name=password]').press('Enter');
    await page.waitForURL('**/account');
  }

  /** Opens each page, signs out from the last, and gives what Back then shows of each. */
  async function shownByBack(page: Page, paths: string[], secret: RegExp) {
    for (const path of paths) {
      await page.goto(path);
      expect(await page.content(), path).toMatch(secret);
    }
    await page.locator('[action$="/sign-out"] button').first().click();
    await page.getByText(/signed out/i).waitFor();
    const shown = [];
    for (const path of paths.toReversed()) {
      await page.goBack({ waitUntil: 'commit' });
      await page.locator('h1').first().waitFor();
      if (secret.test(await page.content())) shown.push(path);
    }
    return shown;
  }

  it('shows nothing of a customer', async () => {
    const hat = await addProduct(shop, {
      name: 'Hat',
      optionNames: ['Size'],
      variants: [{ options: ['S'] }],
    });
    const { id, email } = await addCustomer(shop, { email: 'private@example.com' });
    const order = await placeTestOrder(shop, { lines: [hat], customerId: id, email });
    const page = await browser.newPage({ baseURL: shop.url });
    await signIn(page, email);
    for (const name of ['Private one', 'Private two'])
      await page.request.post('/wishlist/lists', { form: { name } });
    await page.request.post('/cart/add/hat');
    await page.evaluate("sessionStorage.setItem('typed:details', '{}')");

    const paths = [
      '/wishlist',
      '/products/hat',
      '/cart',
      '/checkout/address',
      `/orders/${order.token}`,
      '/account',
    ];
    expect(await shownByBack(page, paths, /Private one|private@|data-line=/)).toEqual([]);
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
    expect((await shop.visitor().get(`/orders/${order.token}`)).text).toContain(email);
  });

  it('shows nothing of the admin', async () => {
    const page = await browser.newPage({ baseURL: shop.url });
    await signInInBrowser(shop, page);
    expect(await shownByBack(page, ['/admin/orders', '/admin/account'], /\/admin\/sign-out/)).toEqual([]);
  });
});
