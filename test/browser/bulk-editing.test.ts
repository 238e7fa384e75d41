import sql from 'sql-template-tag';
import { expect, it } from 'vitest';
import { signInInBrowser } from '../support/admin.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { addProducts } from '../support/products.js';
import { useShop } from '../support/shop.js';

describeInBrowser('an owner with a keyboard and a spreadsheet', () => {
  const shop = useShop();

  it('ticks a run of products, and fills their grid by keys and by pasting', async ({ onTestFinished }) => {
    await addProducts(
      shop,
      ['A', 'B', 'C', 'D'].map((name) => ({ name })),
    );
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ permissions: ['clipboard-write'] });
    await signInInBrowser(shop, page);
    await page.goto(`${shop.url}/admin/products?sort=name`);

    const ticks = page.locator('[name=ids]');
    await page.getByRole('button', { name: 'Choose the whole list' }).click();
    expect(await page.getByLabel('Which products').inputValue()).toBe('all');
    await page.getByLabel('Tick this page').uncheck();
    await page.getByLabel('Tick this page').check();
    expect(await page.locator('[name=ids]:checked').count()).toBe(4);
    await page.getByLabel('Tick this page').uncheck();
    await ticks.nth(0).click();
    await ticks.nth(2).click({ modifiers: ['Shift'] });
    await page.getByLabel('Action').selectOption('grid');
    await page.getByRole('button', { name: 'Apply' }).click();

    await page.waitForURL(/grid/);
    await page.getByLabel('Price of A', { exact: true }).fill('11');
    for (const key of ['Enter', '9', 'ArrowRight', 'ArrowRight', 'ArrowUp']) await page.keyboard.press(key);
    await page.evaluate(
      'navigator.clipboard.writeText("1\\tA-1\\r\\n2\\tB-1\\r\\n3\\tC-1\\r\\n4\\tD-1\\r\\n")',
    );
    await page.keyboard.press('ControlOrMeta+V');
    await page.getByText('8 unsaved cells. 2 of the pasted cells did not fit').waitFor();
    await page.getByRole('button', { name: 'Save' }).click();
    await page.getByText('3 products changed').waitFor();
    expect(await shop.db.rows(sql`SELECT price, stock, sku FROM variants ORDER BY id`)).toEqual([
      { price: 1100, stock: 1, sku: 'A-1' },
      { price: 900, stock: 2, sku: 'B-1' },
      { price: 1000, stock: 3, sku: 'C-1' },
      { price: 1000, stock: null, sku: '' },
    ]);
  });
});
