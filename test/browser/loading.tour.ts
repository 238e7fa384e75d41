import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { installDemo } from '../../src/services/demo/install.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { useShop } from '../support/shop.js';

/** The elements that have moved since the page was first drawn. */
const SHIFTED = `new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => {
  const observer = new PerformanceObserver(() => {});
  observer.observe({ type: 'layout-shift', buffered: true });
  resolve(observer.takeRecords().flatMap(({ sources }) => sources.map(({ node }) => node?.outerHTML?.slice(0, 80))));
})))`;

describeInBrowser('pages whose pictures, font and script come late', () => {
  const shop = useShop();
  let browser: Browser;

  beforeAll(async () => {
    [browser] = await Promise.all([launchBrowser(), installDemo(shop.services)]);
  });
  afterAll(() => browser.close());

  it.each([1280, 375])('do not shift at a width of %i', async (width) => {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    await page.route(/\.(webp|svg|woff2|js)$/, async (route) => {
      await sleep(300);
      await route.continue();
    });
    const { $ } = await shop.visitor().get('/products');
    const product = String($('[data-product] a').attr('href'));
    for (const path of ['/', '/products', '/search?q=hat', product]) {
      await page.goto(shop.url + path);
      expect(await page.evaluate(SHIFTED), path).toEqual([]);
    }

    await page.evaluate("document.querySelector('header').style.height = '400px'");
    await expect.poll(() => page.evaluate(SHIFTED)).not.toEqual([]);
    await page.close();
  });
});
