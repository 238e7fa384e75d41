import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { installDemo } from '../../../src/services/demo/install.js';
import { AmazonStandIn } from '../../stand-ins/amazon.js';
import { PAYMENT_STAND_INS } from '../../stand-ins/payment-providers.js';
import { signInInBrowser } from '../../support/admin.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { openForOrders } from '../../support/orders.js';
import { useShop } from '../../support/shop.js';
import { tourAdmin, tourEmptyShop } from './admin-tour.js';
import { axeFaults, inspect, SMALL_PHONE, scrollFaults } from './inspection.js';
import { SiteMap } from './site-map.js';
import { tourStorefront } from './storefront-tour.js';

const WHOLE_SITE_TIMEOUT_MS = 600_000;

describeInBrowser('every page of the storefront and the admin', () => {
  const standIns = [new AmazonStandIn(), new PAYMENT_STAND_INS['authorize-net']()];
  beforeAll(() => Promise.all(standIns.map((standIn) => standIn.listen())));
  const shop = useShop(() => Object.assign({}, ...standIns.map((standIn) => standIn.environment)));
  let browser: Browser;
  let page: Page;
  let site: SiteMap;

  beforeAll(async () => {
    site = new SiteMap(shop);
    await tourEmptyShop(shop, site);
    await installDemo(shop.services);
    await openForOrders(shop);
    await tourStorefront(shop, site);
    await tourAdmin(shop, site);
    browser = await launchBrowser();
    page = await browser.newPage({ reducedMotion: 'reduce' });
    await page.goto(`${shop.url}/admin/sign-in`);
  });

  afterAll(async () => {
    await browser?.close();
    for (const standIn of standIns) await standIn.close();
  });

  it('is reached by the tour', () => {
    expect(site.unvisited()).toEqual([]);
  });

  it('would be faulted for a stray tag, a missing label, pale text or a wide box', async () => {
    const spoilt =
      '<input><span><div class="muted" style="width: 400px; opacity: 0.3">Pale</div></span></main>';
    const faults = await inspect(page, String(site.pages.get('/cart')?.html).replace('</main>', spoilt));
    for (const fault of ['element-permitted-content', 'label', 'color-contrast', 'scrolls']) {
      expect(faults).toContainEqual(expect.stringMatching(`^${fault}`));
    }
  });

  it(
    'is valid HTML, passes axe at WCAG 2.2 AA, and fits in 320 px',
    async () => {
      const faults: string[] = [];
      for (const [name, { html }] of site.pages) {
        faults.push(...(await inspect(page, html)).map((fault) => `${name}: ${fault}`));
      }
      expect(faults).toEqual([]);
    },
    WHOLE_SITE_TIMEOUT_MS,
  );

  it('passes on a phone, with the filter drawer or the admin’s menu open', async () => {
    const faults = async () => [...(await axeFaults(page)), ...(await scrollFaults(page))];
    await page.setViewportSize(SMALL_PHONE);
    await page.goto(`${shop.url}/products`);
    expect(await faults()).toEqual([]);
    await page.getByRole('button', { name: 'Filters' }).click();
    expect(await faults()).toEqual([]);

    await signInInBrowser(shop, page);
    await page.getByText('Menu', { exact: true }).click();
    expect(await faults()).toEqual([]);
  });
});
