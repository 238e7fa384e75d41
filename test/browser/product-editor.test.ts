import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { findEditableProduct } from '../../src/repositories/catalog/stored-products.js';
import { found } from '../../src/web/rendering/http-error.js';
import { signInInBrowser } from '../support/admin.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { plainPicture } from '../support/pictures.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

describeInBrowser('the product editor, with script', () => {
  const shop = useShop();
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  const stored = async (id: number) => found(await findEditableProduct(shop.db, id));
  const photo = async (width: number) => ({
    name: `${width}.jpg`,
    mimeType: 'image/jpeg',
    buffer: await plainPicture(width, 100).jpeg().toBuffer(),
  });

  it('adds three photos and two options on a phone in ten taps, and sorts the photos by touch', async () => {
    const page = await browser.newPage({
      viewport: { width: 375, height: 700 },
      hasTouch: true,
      isMobile: true,
    });
    await signInInBrowser(shop, page);
    await page.goto(`${shop.url}/admin/products`);
    await page.getByRole('link', { name: 'Add a product' }).first().tap();
    await page.waitForURL('**/new');
    for (const [label, text] of Object.entries({
      Name: 'Scarf',
      'Price (USD)': '20',
      'Option 1': 'Size',
      'New values of option 1': 'S, M',
      'Option 2': 'Colour',
      'New values of option 2': 'Red, Blue',
      Category: 'Scarves',
    })) {
      await page.getByLabel(label, { exact: true }).tap();
      await page.keyboard.insertText(text);
    }
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByText('Add photos').tap(),
    ]);
    await chooser.setFiles(await Promise.all([110, 120, 130].map(photo)));
    await page.getByRole('button', { name: 'Create the product' }).tap();
    await page.getByText('Created the product').waitFor();
    const id = Number(page.url().split('/').at(-1));
    expect((await stored(id)).pictures.map(({ width }) => width)).toEqual([110, 120, 130]);

    const tiles = page.locator('#pictures li .tile');
    await tiles.first().evaluate((tile) => tile.scrollIntoView({ block: 'center' }));
    const { x = 0, y = 0 } = (await tiles.nth(1).boundingBox()) ?? {};
    const finger = await page.context().newCDPSession(page);
    const touch = (type: 'touchStart' | 'touchMove', across: number) =>
      finger.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x: x + across, y: y + 60 }] });
    await touch('touchStart', 60);
    await page.locator('.sortable-chosen').waitFor();
    for (const across of [30, -30, -90, -120]) await touch('touchMove', across);
    await page.locator('#pictures li:first-child.sortable-ghost').waitFor();
    await finger.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await page.getByLabel('Variants that show picture 1').selectOption('Blue (Colour)');
    await page.getByRole('button', { name: 'Save the product' }).tap();
    await page.getByText('Saved the product').waitFor();
    const { pictures, variants } = await stored(id);
    expect(pictures.map(({ width }) => width)).toEqual([120, 110, 130]);
    expect(variants.map(({ pictureId }) => pictureId)).toEqual([
      null,
      pictures[0]?.id,
      null,
      pictures[0]?.id,
    ]);
  });

  it('leaves an untouched description alone, and keeps its markup when a picture and words are added', async () => {
    const description =
      '<h4>Care</h4>  <dl><dt><b>Wool</b></dt><dd><small>80&nbsp;%</small></dd></dl><table><tr><th colspan="2">Size</th></tr></table><p><a href="/pages/care">More</a> on it</p>';
    const { id } = await addProduct(shop, { name: 'Imported', description });
    const before = (await stored(id)).description;
    const page = await browser.newPage();
    const complaints: string[] = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await signInInBrowser(shop, page);
    async function save() {
      await Promise.all([
        page.waitForEvent('load'),
        page.getByRole('button', { name: 'Save the product' }).click(),
      ]);
      return (await stored(id)).description;
    }

    await page.goto(`${shop.url}/admin/products/${id}`);
    await page.getByRole('button', { name: 'Edit HTML' }).click();
    await page.getByRole('button', { name: 'Edit as text' }).click();
    expect(await save()).toBe(before);

    await page.getByRole('button', { name: 'Edit HTML' }).waitFor();
    await page.frameLocator('.rich-text iframe').getByText('on it').click();
    await page.keyboard.type('!');
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByLabel('Add a picture').click(),
    ]);
    await chooser.setFiles(await photo(140));
    const edited = (await save()).replaceAll('\n', '');
    expect(edited).toContain('<h4>Care</h4><dl><dt><b>Wool</b></dt><dd><small>80\u00a0%</small></dd></dl>');
    expect(edited).toContain('<th colspan="2">Size</th>');
    expect(edited).toMatch(/<a href="\/pages\/care">More<\/a> on it!<img src="\/images\/\w+-140\.webp"/);
    expect(complaints).toEqual([]);
  });

  it('warns before a link leaves unsaved typing, and not otherwise', async () => {
    const { id } = await addProduct(shop, { name: 'Half done', description: 'Felt' });
    const page = await browser.newPage();
    await signInInBrowser(shop, page);
    const asked: string[] = [];
    page.on('dialog', (dialog) => {
      asked.push(dialog.type());
      void dialog.dismiss();
    });
    const text = page.frameLocator('.rich-text iframe').getByText('Felt');
    await page.goto(`${shop.url}/admin/products/${id}`);
    await text.click();
    await page.keyboard.type(' hat');
    await Promise.all([
      page.waitForEvent('dialog'),
      page.getByRole('link', { name: 'Related' }).click({ noWaitAfter: true }),
    ]);
    await page.getByRole('button', { name: 'Save the product' }).click();
    await page.getByText('Saved the product').waitFor();
    await text.click();
    await page.getByRole('link', { name: 'Related' }).click();
    await page.waitForURL('**/related');
    expect([asked, (await stored(id)).description]).toEqual([['beforeunload'], '<p>Felt hat</p>']);
  });
});
