import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { signInInBrowser } from '../support/admin.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { useMailServer } from '../support/mail.js';
import { BUYER, openForOrders, reload, stockOf } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const press = (page: Page, name: string) => page.getByRole('main').getByRole('button', { name }).click();
const follow = (page: Page, name: string) => page.getByRole('main').getByRole('link', { name }).click();
const sees = (page: Page, text: string) => page.getByText(text).first().waitFor();

describeInBrowser('an order, in browsers without script', () => {
  const smtp = useMailServer();
  const shop = useShop(() => ({ SMTP_URL: smtp().url }));
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function signedIn(role: 'owner' | 'supplier') {
    const page = await browser.newPage({ javaScriptEnabled: false });
    await signInInBrowser(shop, page, role);
    return page;
  }

  it('is bought by a guest, confirmed and shipped by the supplier, and refunded by the owner', async () => {
    await openForOrders(shop);
    const hat = await addProduct(shop, { name: 'Boater', variants: [{ price: 5000, stock: 3 }] });

    const buyer = await browser.newPage({ javaScriptEnabled: false });
    await buyer.goto(`${shop.url}/products/boater`);
    await press(buyer, 'Buy now');
    const details = {
      'E-mail': BUYER,
      'Full name': 'Test Shopper',
      'Street address': '12 Thimble Lane',
      City: 'Portland',
      'State or region': 'OR',
      'Postal code': '97201',
    };
    for (const [label, value] of Object.entries(details))
      await buyer.getByRole('main').getByLabel(label).fill(value);
    await press(buyer, 'Continue to delivery');
    await press(buyer, 'Continue to review');
    await buyer.getByLabel('Test payment').check();
    await press(buyer, 'Order and pay $60.00');
    await press(buyer, 'Approve the payment');
    await sees(buyer, 'Thank you for your order');

    const supplier = await signedIn('supplier');
    await press(supplier, 'Confirm the stock');
    await sees(supplier, 'Stock confirmed');
    await shop.runJobs();
    await follow(supplier, 'Check again');
    await supplier.getByLabel('Tracking number').fill('TRACK-1');
    await press(supplier, 'Mark as shipped');
    await sees(supplier, 'Nothing to ship');

    const owner = await signedIn('owner');
    await owner.goto(`${shop.url}/admin/orders`);
    await follow(owner, '#1001');
    await follow(owner, 'Refund');
    await press(owner, 'Refund');
    await sees(owner, 'A refund of $60.00 has been requested');
    await shop.runJobs();

    await buyer.reload();
    expect(await buyer.getByRole('main').innerText()).toMatch(/(?=.*TRACK-1)(?=.*refunded)/is);
    expect(await reload(shop, { id: 1001 })).toMatchObject({
      status: 'completed',
      attempts: [{ captured: 6000, refunded: 6000 }],
    });
    expect(await stockOf(shop, hat)).toBe(2);
    expect(
      smtp()
        .receivedBy(BUYER)
        .map(({ plain }) => plain),
    ).toEqual([
      expect.stringContaining('Boater'),
      expect.stringContaining('TRACK-1'),
      expect.stringMatching(/refund/i),
    ]);
  }, 90_000);
});
