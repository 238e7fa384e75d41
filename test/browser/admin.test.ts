import { expect, it } from 'vitest';
import { signInInBrowser } from '../support/admin.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { plainPicture } from '../support/pictures.js';
import { useShop } from '../support/shop.js';

describeInBrowser('an owner on a phone, without script', () => {
  const shop = useShop();

  it('adds a product with sizes and a picture, and features it', async ({ onTestFinished }) => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ javaScriptEnabled: false, viewport: { width: 375, height: 700 } });
    const follow = (name: string) => page.getByRole('link', { name, exact: true }).first().click();
    const press = (name: string) => page.getByRole('button', { name }).click();
    await signInInBrowser(shop, page);

    await page.getByText('Menu').click();
    await follow('Products');
    await follow('Add a product');
    await page.getByLabel('Name', { exact: true }).fill('Boater');
    await page.getByLabel('Price (USD)').fill('12,50');
    await page.getByLabel('Option 1', { exact: true }).fill('Size');
    await page.getByLabel('New values of option 1').fill('S, M');
    await page.getByLabel('Category', { exact: true }).fill('Hats');
    await press('Create the product');
    await page.getByLabel('Price of variant 2', { exact: true }).fill('9');
    await page.keyboard.press('Enter');
    await page.getByText('Saved the product').waitFor();

    const buffer = await plainPicture().jpeg().toBuffer();
    await page.getByLabel('Add photos').setInputFiles({ name: 'boater.jpg', mimeType: 'image/jpeg', buffer });
    await press('Save the product');
    await page.getByLabel('Order of picture 1').waitFor();

    await page.goto(`${shop.url}/admin/products`);
    await page.getByRole('checkbox', { name: 'Boater' }).check();
    await page.getByLabel('Action').selectOption('Feature on the front page');
    await press('Apply');
    await page.getByText('1 product featured').waitFor();

    const card = (await shop.visitor().get('/')).$('.card');
    expect(card.text()).toContain('From $9.00');
    expect(card.find('img')).toHaveLength(1);
  });
});
