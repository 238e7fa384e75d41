import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { ADDRESS } from '../../support/customers.js';
import { BUYER, openForOrders, reload } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';
import { SMALL_PHONE, scrollFaults } from './inspection.js';

const MAX_TABS = 40;

function isFocusVisible() {
  const focused = document.activeElement as Element;
  const { left, right, top, bottom } = focused.getBoundingClientRect();
  const ringed = [focused, focused.closest('label')].some(
    (element) => element && getComputedStyle(element).outlineStyle !== 'none',
  );
  return ringed && right > 0 && left < innerWidth && bottom > 0 && top < innerHeight;
}

async function tabTo(page: Page, target: Locator) {
  await target.waitFor({ state: 'attached' });
  await page.waitForLoadState();
  for (let tabs = 0; !(await target.evaluate((element) => element === document.activeElement)); tabs++) {
    if (tabs === MAX_TABS) throw new Error(`Tab does not reach ${target}`);
    await page.keyboard.press('Tab');
  }
  await expect.poll(() => page.evaluate(isFocusVisible), { message: `focus on ${target}` }).toBe(true);
  expect(await scrollFaults(page)).toEqual([]);
}

describeInBrowser('a shopper with only a keyboard, at 320 px', () => {
  const shop = useShop();

  it('finds a product, picks a size and pays, always seeing the focus', async ({ onTestFinished }) => {
    await openForOrders(shop);
    await addProduct(shop, {
      name: 'Boater',
      optionNames: ['Size'],
      variants: [{ options: ['S'] }, { options: ['M'], price: 2000 }],
    });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: SMALL_PHONE });
    const main = page.getByRole('main');
    async function press(target: Locator, key = 'Enter') {
      await tabTo(page, target);
      await page.keyboard.press(key);
    }
    async function type(target: Locator, text: string) {
      await tabTo(page, target);
      await page.keyboard.type(text);
    }

    await page.goto(shop.url);
    await type(page.locator('header [name=q]'), 'boater\n');
    await page.waitForURL(/search/);
    await press(main.getByRole('link', { name: 'Boater' }).first());
    await press(main.getByRole('radio', { checked: true }), 'ArrowRight');
    await page.waitForURL(/variant=/);
    await press(main.getByRole('button', { name: 'Add to cart' }));
    await press(main.getByRole('link', { name: 'Check out' }));

    await type(main.getByLabel('E-mail'), BUYER);
    for (const field of await main
      .locator('#details input[required]:not([type=email]), #field-region, #field-postcode')
      .all()) {
      await type(field, ADDRESS[(await field.getAttribute('name')) as keyof typeof ADDRESS]);
    }
    for (const name of ['Continue to delivery', 'Continue to review']) {
      await press(main.getByRole('button', { name }));
    }
    await tabTo(page, main.getByRole('radio', { checked: true }));
    while (!(await main.locator('[value=test]').isChecked())) await page.keyboard.press('ArrowDown');
    for (const name of ['Order and pay', 'Approve the payment'])
      await press(main.getByRole('button', { name }));

    const id = Number(await page.locator('[data-order]').getAttribute('data-order'));
    expect(await reload(shop, { id })).toMatchObject({ status: 'awaiting_stock', total: 2700 });
  });
});
