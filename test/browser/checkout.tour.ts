import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import type { MastercardStandIn } from '../stand-ins/mastercard.js';
import { PAYMENT_STAND_INS } from '../stand-ins/payment-providers.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { ADDRESS } from '../support/customers.js';
import { BUYER, openForOrders } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

async function fillInCheckout(page: Page) {
  await page.getByLabel('E-mail').fill(BUYER);
  for (const part of ['name', 'line1', 'city', 'region', 'postcode'] as const) {
    await page.locator(`#field-${part}`).fill(ADDRESS[part]);
  }
  await page.getByRole('button', { name: 'Continue to delivery' }).click();
  await page.getByRole('button', { name: 'Continue to review' }).click();
}

describeInBrowser('a shopper who pays on a provider’s page, at another origin', () => {
  const providers = new Map(Object.entries(PAYMENT_STAND_INS).map(([id, StandIn]) => [id, new StandIn()]));
  let browser: Browser;
  beforeAll(() => Promise.all([...providers.values()].map((provider) => provider.listen())));
  const shop = useShop(() => Object.assign({}, ...[...providers.values()].map((p) => p.environment)));

  beforeAll(async () => {
    browser = await launchBrowser();
    await openForOrders(shop);
    await addProduct(shop, { name: 'Boater' });
  });

  afterAll(async () => {
    await browser?.close();
    for (const provider of providers.values()) await provider.close();
  });

  it.each([
    ['stripe', 'a redirect, without script', false],
    ['authorize-net', 'a posted form', true],
    ['mastercard', 'the provider’s script', true],
  ])('reaches %s by %s, and comes back to a paid order', async (gateway, _how, javaScriptEnabled) => {
    const page = await browser.newPage({ javaScriptEnabled });
    const blocked: string[] = [];
    page.on(
      'console',
      (line) => line.text().includes('Content Security Policy') && blocked.push(line.text()),
    );
    await page.goto(`${shop.url}/products/boater`);
    await page.getByRole('button', { name: 'Buy now' }).click();
    await fillInCheckout(page);
    await page.locator(`[value=${gateway}]`).check();
    await page.getByRole('button', { name: 'Order and pay $16.00' }).click();

    await page.getByRole('heading', { name: 'Pay 16.00 USD' }).waitFor();
    expect(new URL(page.url()).origin).toBe(providers.get(gateway)?.url);
    await page.getByRole('button', { name: 'Pay', exact: true }).click();
    if (gateway === 'authorize-net') await page.getByRole('button', { name: 'Continue' }).click();

    await page.getByRole('heading', { name: 'Thank you for your order' }).waitFor();
    expect(providers.get(gateway)?.ledger).toMatchObject([{ kind: 'hold', amount: 1600 }]);
    expect(blocked).toEqual([]);
    await page.close();
  });

  async function payByMastercard(page: Page) {
    await page.goto(`${shop.url}/products/boater`);
    await page.getByRole('button', { name: 'Buy now' }).click();
    await fillInCheckout(page);
    await page.locator('[value=mastercard]').check();
    await page.getByRole('button', { name: 'Order and pay $16.00' }).click();
  }

  it('reaches the new page though Mastercard’s script has kept an earlier session', async () => {
    const page = await browser.newPage();
    await page.goto(shop.url);
    await page.evaluate(`sessionStorage.setItem('HostedCheckout_sessionId', 'EARLIER')`);
    await payByMastercard(page);
    await page.waitForURL(`${providers.get('mastercard')?.url}/pay/*`);
    expect(page.url()).toMatch(/pay\/SESSION/);
    await page.close();
  });

  it('is told when Mastercard’s script reports an error, or cannot be loaded', async () => {
    const mastercard = providers.get('mastercard') as MastercardStandIn;
    mastercard.sessionsExpired = true;
    onTestFinished(() => {
      mastercard.sessionsExpired = false;
    });
    const page = await browser.newPage();
    await payByMastercard(page);
    expect(await page.getByRole('alert').innerText()).toMatch(
      /could not open the payment page.*Session expired/,
    );
    await page.route('**/checkout.min.js', (route) => route.abort());
    await page.reload();
    expect(await page.getByRole('alert').innerText()).toMatch(
      /could not open the payment page.*try again\.\s*$/,
    );
    await page.close();
  });
});
