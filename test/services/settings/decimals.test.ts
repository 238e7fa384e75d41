import { rm } from 'node:fs/promises';
import path from 'node:path';
import sql from 'sql-template-tag';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { usualDigits } from '../../../src/domain/settings/currencies.js';
import { loadCurrencies } from '../../../src/repositories/settings/currencies.js';
import { backUp } from '../../../src/services/backup/back-up.js';
import { restore } from '../../../src/services/backup/restore.js';
import { changeCurrency } from '../../../src/services/settings/currency.js';
import { startCli } from '../../support/cli.js';
import { openForOrders, placeTestOrder } from '../../support/orders.js';
import { addProducts } from '../../support/products.js';
import { makeScratchFolder } from '../../support/scratch-folder.js';
import { startShop, type TestShop } from '../../support/shop.js';
import { Visitor } from '../../support/visitor.js';

const OTHER_NODE = `--import=${new URL('../../support/other-decimals.js', import.meta.url)}`;
const DIGITS = usualDigits('HUF');
const FORINT = 10 ** DIGITS;

describe('a shop in forints', () => {
  let shop: TestShop;
  let folder: string;
  let pages: string[];

  beforeEach(async () => {
    folder = await makeScratchFolder();
    shop = await startShop();
    await changeCurrency(shop.db, 'HUF');
    await openForOrders(shop);
    const [cap] = await addProducts(shop, [
      { name: 'Cap', variants: [{ price: 1250 * FORINT }] },
      { name: 'Hat', variants: [{ price: 9900 * FORINT }] },
    ]);
    const order = await placeTestOrder(shop, { lines: [{ variantId: cap.variantId }] });
    await shop.runJobs();
    pages = ['/products', '/products/cap', `/orders/${order.token}`];
  });

  afterEach(async () => {
    await shop.stop();
    await rm(folder, { recursive: true });
  });

  const forgetDecimals = () => shop.db.run(sql`DELETE FROM currencies`);
  const deleteMail = () => shop.db.run(sql`DELETE FROM outbox`);
  const renameRanges = () => shop.db.run(sql`UPDATE attribute_values SET name = md5(slug)`);

  /** Every amount that the pages write out, and the price in their structured data. */
  async function amountsAt(url: string) {
    const visitor = new Visitor(url);
    const shown = await Promise.all(pages.map(async (page) => (await visitor.get(page)).$.html()));
    return shown.flatMap((html) => html.match(/HUF(&nbsp;|\s)[\d,.]+|"price":"[\d.]+"/g) ?? []);
  }

  async function amountsOnOtherNode() {
    const env = { DATABASE_URL: shop.services.config.databaseUrl ?? '', NODE_OPTIONS: OTHER_NODE };
    const other = await startCli([], { cwd: folder, env });
    return amountsAt(other.url).finally(other.stop);
  }

  it('shows the same amounts on a Node that counts them otherwise', async () => {
    await deleteMail();
    await renameRanges();
    const before = await amountsAt(shop.url);
    expect(before).toContain(`"price":"${(1250).toFixed(DIGITS)}"`);
    expect(await amountsOnOtherNode()).toEqual(before);
  });

  describe('that has stored no decimals yet', () => {
    it.each([
      ['its price ranges', deleteMail],
      ['its mail', renameRanges],
    ])('learns them from %s when Node is upgraded in the same step', async (_evidence, removeTheRest) => {
      await removeTheRest();
      const before = await amountsAt(shop.url);
      await forgetDecimals();
      expect(await amountsOnOtherNode()).toEqual(before);
    });

    it('learns those of its earlier orders after a change of currency', async () => {
      await changeCurrency(shop.db, 'KWD');
      const before = await amountsAt(shop.url);
      await forgetDecimals();
      expect(await amountsOnOtherNode()).toEqual(before);
      expect(Object.fromEntries(await loadCurrencies(shop.db))).toEqual({ HUF: DIGITS, KWD: 3 });
    });

    it('takes them from Node when its data says nothing', async () => {
      await deleteMail();
      await renameRanges();
      await forgetDecimals();
      await amountsOnOtherNode();
      expect((await loadCurrencies(shop.db)).get('HUF')).toBe(2 - DIGITS);
    });

    it('stores them at the next request when it is restored under a running process', async () => {
      const { config, pictures } = shop.services;
      const storage = { databaseUrl: config.databaseUrl ?? '', pictures };
      const file = path.join(folder, 'shop.backup');
      const before = await amountsAt(shop.url);
      await forgetDecimals();
      await backUp(storage, file);
      await changeCurrency(shop.db, 'KWD');
      await amountsAt(shop.url);
      await restore(storage, file, { force: true });
      expect(await amountsAt(shop.url)).toEqual(before);
      expect(Object.fromEntries(await loadCurrencies(shop.db))).toEqual({ HUF: DIGITS });
    });
  });
});
