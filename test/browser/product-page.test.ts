import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import sql from 'sql-template-tag';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { addShirt, type Shirt } from '../support/shirt.js';
import { useShop } from '../support/shop.js';
import { Storefront } from './storefront.js';

describeInBrowser('a shopper on a product’s page', () => {
  const shop = useShop();
  let browser: Browser;
  let shirt: Shirt;

  async function open(path: string, options: BrowserContextOptions = {}) {
    const page = await browser.newPage({ baseURL: shop.url, ...options });
    await page.goto(path);
    return { page, store: new Storefront(page) };
  }

  const pick = (page: Page, name: string) =>
    page.getByRole('radio', { name: new RegExp(`^${name}\\b`) }).click();

  beforeAll(async () => {
    browser = await launchBrowser();
    shirt = await addShirt(shop);
  });
  afterAll(() => browser?.close());

  it('picks twice before the first answer, sees both, and adds without leaving', async () => {
    const { page, store } = await open(shirt.path);
    await page.route(/option-0/, () => {}, { times: 1 });
    await page.getByLabel('Quantity').fill('2');
    await pick(page, 'Red');
    await pick(page, 'L');
    await page.waitForURL(`**${shirt.path}?variant=${shirt.redL}`);
    expect(await page.locator('#product').innerText()).toMatch(/\$32\.00.*Only 2 left.*redL/s);
    expect(await page.locator('.slides img').first().getAttribute('alt')).toBe('Red');

    await store.press('Add to cart');
    expect(await page.getByRole('dialog', { name: 'Your cart' }).innerText()).toMatch(/Red \/ L.*\$64\.00/s);
    await page.keyboard.press('Escape');
    await page.locator('#add-to-cart:focus').waitFor();
    expect(await page.locator('.cart-count').innerText()).toBe('2');
  });

  it('is offered the stock alert when the variant sold out while they looked', async () => {
    const { path, redL } = await addShirt(shop, 'Last shirt');
    const { store } = await open(`${path}?variant=${redL}`);
    await shop.db.run(sql`UPDATE variants SET stock = 0 WHERE id = ${redL}`);
    await store.press('Add to cart');
    await store.sees('Last shirt (Red, L) is sold out.');
    await store.sees('Hear when it is back in stock');
  });

  it('sees no other variant’s price or stock after a pick without script', async () => {
    const { page, store } = await open(shirt.path, { javaScriptEnabled: false });
    const details = () => page.locator('#product-details').innerText();
    expect(await details()).toMatch(/\$20\.00.*In stock.*blackS/s);
    await pick(page, 'Red');
    expect(await details()).not.toMatch(/\$|In stock|blackS/);
    await store.press('Show price and stock');
    await page.waitForURL(`**?variant=${shirt.redS}`);
    expect(await details()).toMatch(/\$30\.00.*Sold out/s);
  });

  it('enlarges the pictures, and comes back to the one last seen', async () => {
    const { page, store } = await open(shirt.path);
    await store.follow('Enlarge');
    await page.keyboard.press('ArrowRight');
    expect(await page.getByRole('dialog').getByRole('img').getAttribute('alt')).toBe('Red');
    await page.keyboard.press('Escape');
    await page.locator('.thumbnails a:last-child[aria-current]').waitFor();
  });
});
