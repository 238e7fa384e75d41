import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';
import { Storefront } from './storefront.js';

const PHONE = { viewport: { width: 375, height: 667 } };

describeInBrowser('filtering in a browser', () => {
  const shop = useShop();
  let browser: Browser;

  beforeAll(async () => {
    await addProducts(
      shop,
      Array.from({ length: 40 }, (_, number) => ({
        name: `Hat ${number}`,
        attributes: [{ name: 'Brand', values: [`Maker ${number}`] }],
        optionNames: ['Colour', 'Size'],
        variants: [
          { options: ['Black', 'S'] },
          { options: [number % 2 ? 'Red' : 'Blue', number % 4 > 1 ? 'L' : 'M'], price: 2000 + number },
        ],
      })),
    );
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function open(path: string, options: BrowserContextOptions = {}) {
    const page = await (await browser.newContext(options)).newPage();
    await page.goto(shop.url + path);
    return new Storefront(page);
  }

  it('keeps a tick that was still loading when the next was made', async () => {
    const store = await open('/categories/hats');
    await store.page.route('**/filter/colour/red', () => undefined);
    await store.option('colour/red').click();
    await store.option('size/l').click();
    await store.page.waitForURL('**/filter/colour/red/filter/size/l');
    expect(await store.total()).toBe(10);
  });

  it.each([true, false])(
    'keeps a phone’s drawer open across ticks (script: %s)',
    async (javaScriptEnabled) => {
      const store = await open('/categories/hats', { ...PHONE, javaScriptEnabled });
      const { page } = store;
      await store.press('Filters');
      await store.tick('colour/red');
      await page.waitForURL('**/colour/red');
      await store.tick('size/l');
      await page.getByText('Show 10 products').locator('visible=true').click();
      await store.option('size/l').waitFor({ state: 'hidden' });
      expect(await store.total()).toBe(10);
    },
  );

  it('shows a phone its first product at once, and nothing to press that is under 44 pixels', async () => {
    const store = await open('/categories/hats/filter/colour/red', PHONE);
    const { page } = store;
    const tile = await page.locator('.card .tile').first().boundingBox();
    expect(Number(tile?.y) + Number(tile?.height)).toBeLessThan(PHONE.viewport.height);
    await store.press('Filters');
    const small = await page
      .locator('#listing :is(a, button, select, summary, input)')
      .evaluateAll((targets) =>
        targets
          .filter((target) => target.checkVisibility())
          .filter(
            (target) =>
              Math.min(target.getBoundingClientRect().width, target.getBoundingClientRect().height) < 43.5,
          )
          .map((target) => target.outerHTML),
      );
    expect(small).toEqual([]);
  });

  it('finds a value in a long filter, and takes a typed price', async () => {
    const store = await open('/categories/hats');
    const { page } = store;
    await page.getByLabel('From ($)').fill('15');
    await page.keyboard.press('Enter');
    await page.waitForURL('**/filter/price/15..');
    await page.getByLabel('Find in Brand').fill('maker 37');
    await page.locator('.found-options [data-facet="brand/maker-37"]').click();
    await page.waitForURL('**/filter/brand/maker-37/filter/price/15..');
    expect(await page.locator('[data-product]').getAttribute('data-price')).toBe('2037');
  });

  it.each(['the browser', 'the page'])('goes back, by %s, to the product that was opened', async (way) => {
    const store = await open('/categories/hats', PHONE);
    const { page } = store;
    await store.press('Filters');
    await store.tick('colour/red');
    await store.press('Show 20 products');
    await store.follow('Hat 33');
    await page.waitForURL('**/products/hat-33?*');
    await (way === 'the browser' ? page.goBack() : store.follow('Back to results'));
    await page.waitForURL(/filter\/colour\/red/);
    const isOnScreen = () =>
      page.locator('[data-product=hat-33]').evaluate((card) => {
        const { top, bottom } = card.getBoundingClientRect();
        return top < innerHeight && bottom > 0;
      });
    await expect.poll(isOnScreen).toBe(true);
  });

  it('copies a link that leads a second browser, in two clicks, to that variant in the cart', async () => {
    const first = await open('/categories/hats', { permissions: ['clipboard-read', 'clipboard-write'] });
    await first.tick('colour/red');
    await first.tick('size/l');
    await first.page.waitForURL('**/size/l');
    await first.page.getByText('Share').click();
    await first.sees('Link copied');
    const link = await first.page.evaluate(() => navigator.clipboard.readText());

    const second = await open(new URL(link).pathname);
    await second.follow('Hat 7');
    await second.press('Add to cart');
    await second.page.locator('.cart-count').waitFor();
    await second.page.goto(`${shop.url}/cart`);
    expect(await second.page.locator('[data-line=hat-7]').innerText()).toMatch(/Red.*L.*\$20\.07/s);
  });
});
