import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { shopSettings } from '../../../../src/domain/settings/shop.js';
import { DAY, HOUR } from '../../../../src/platform/clock.js';
import { saveSettings } from '../../../../src/repositories/settings/settings.js';
import { PRODUCTS_PER_REPRICING, RUN_SALES, runSales } from '../../../../src/services/catalog/sales.js';
import { typedMoment } from '../../../../src/web/forms/selling-fields.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { exportText, importText } from '../../../support/imports.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const ZONE = 'Pacific/Auckland';
const shop = useShop();
let admin: Admin;
let ids: number[];

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  await saveSettings(shop.db, shopSettings, { timeZone: ZONE });
});

beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM products`);
  await shop.db.run(sql`DELETE FROM sales`);
  const products = await addProducts(shop, [
    {
      name: 'Bowler',
      optionNames: ['Size'],
      variants: [
        { options: ['S'], price: 5000 },
        { options: ['M'], price: 5000, salePrice: 4500 },
        { options: ['L'], price: 5000, salePrice: 1000 },
      ],
    },
    { name: 'Pin', variants: [{ price: 300 }] },
  ]);
  ids = products.map(({ id }) => id);
});

const BEFORE = [5000, 4500, 1000, 300];
const inHours = (hours: number) => typedMoment(new Date(Date.now() + hours * HOUR), ZONE);

async function prices() {
  const rows = await shop.db.rows<{ price: number }>(
    sql`SELECT current_price AS price FROM variants ORDER BY id`,
  );
  return rows.map(({ price }) => price);
}

async function putOnSale(fields: Record<string, string | number>) {
  const form = await admin.post('/admin/products', { _csrf: admin.token, operation: 'sale', ids });
  return admin.submit(form, '#sale', { startsAt: '', endsAt: '', ...fields });
}

async function passHours(hours: number) {
  shop.clock.advance(hours * HOUR);
  await runSales(shop.db);
}

async function hoursToNextJob() {
  const { hours } = await shop.db.one<{ hours: number }>(sql`
    SELECT round(extract(epoch FROM run_at - now()) / 3600)::int AS hours
    FROM graphile_worker.jobs WHERE task_identifier = ${RUN_SALES}`);
  return hours;
}

describe('a sale with dates', () => {
  it('starts and ends at its moments in the shop’s time zone, and gives the owner’s sale prices back', async () => {
    const page = await putOnSale({ value: 20, startsAt: inHours(5), endsAt: inHours(53) });
    expect(page.html).toContain('The sale “20% off” will start by itself.');
    expect([await prices(), await hoursToNextJob()]).toEqual([BEFORE, 5]);
    await passHours(5);
    expect([await prices(), await hoursToNextJob()]).toEqual([[4000, 4000, 1000, 240], 48]);
    expect((await shop.visitor().get('/products')).$('[data-product=pin]').data('price')).toBe(240);
    await passHours(48);
    expect(await prices()).toEqual(BEFORE);
  });

  it('changes nothing if it came and went while the shop was down', async () => {
    await putOnSale({ value: 20, startsAt: inHours(5), endsAt: inHours(6) });
    await passHours(7);
    expect(await prices()).toEqual(BEFORE);
    expect(await shop.db.rows(sql`SELECT FROM price_history`)).toEqual([]);
  });

  it('proposes the coming weekend', async () => {
    const { $ } = await admin.get(`/admin/sales/new?ids=${ids}`);
    const end = String($('[name=endsAt]').val());
    expect([new Date(`${end}Z`).getUTCDay(), end.slice(11)]).toEqual([1, '00:00']);
    expect(end <= typedMoment(new Date(Date.now() + 7 * DAY), ZONE) && end > inHours(0)).toBe(true);
  });

  it.each([
    [{ value: 100 }, 'Enter less than 100.'],
    [{ value: 0, kind: 'amount' }, 'Enter more than zero.'],
    [{ value: 5, endsAt: '2020-01-01T00:00' }, 'This moment has passed.'],
    [
      { value: 5, startsAt: '2040-02-02T00:00', endsAt: '2040-02-01T00:00' },
      'The end must come after the start.',
    ],
    [{ value: 5, startsAt: '2040-02-30T00:00' }, 'Enter a date and a time'],
  ])('refuses %o, and keeps the selection', async (fields, reason) => {
    const page = await putOnSale(fields);
    expect([page.status, page.text, page.$('[name=ids]').val()]).toEqual([
      422,
      expect.stringContaining(reason),
      ids.join(),
    ]);
  });
});

describe('a running sale', () => {
  it('makes nothing free, and can be ended twice', async () => {
    const page = await putOnSale({ value: 10, kind: 'amount', rounding: '99' });
    expect([page.text, await prices()]).toEqual([
      expect.stringContaining('Not reduced'),
      [3999, 3999, 1000, 300],
    ]);
    for (const _ of [1, 2]) {
      const ended = await admin.post(`${page.path}/end`, { _csrf: admin.token });
      expect([ended.html, await prices()]).toEqual([expect.stringContaining('has ended'), BEFORE]);
    }
  });

  it('does not add up with another, and outlasts it', async () => {
    await putOnSale({ value: 20 });
    await putOnSale({ value: 50, endsAt: inHours(2) });
    expect(await prices()).toEqual([2500, 2500, 1000, 150]);
    await passHours(3);
    expect(await prices()).toEqual([4000, 4000, 1000, 240]);
  });

  it('takes a new reduction off the ordinary price', async () => {
    await admin.submit(await putOnSale({ value: 50 }), '#sale', { value: 5 });
    expect(await prices()).toEqual([4750, 4500, 1000, 285]);
  });

  it('leaves a sale price that the owner has set since, and drops one that no longer is one', async () => {
    const page = await putOnSale({ value: 20 });
    await shop.db.run(sql`UPDATE variants SET sale_price = 3333 WHERE options = '{S}'`);
    await shop.db.run(sql`UPDATE variants SET price = 4400 WHERE options = '{M}'`);
    await shop.db.run(sql`DELETE FROM products WHERE slug = 'pin'`);
    await admin.submit(page, '[action$="/end"]');
    expect(await prices()).toEqual([3333, 4400, 1000]);
  });

  it('reduces what is added or repriced meanwhile, and leaves none of its prices behind', async () => {
    const page = await putOnSale({ value: 20 });
    const editor = `/admin/products/${ids[0]}`;
    const form = await admin.get(editor);
    expect([form.text, form.$('[name="variant.0.salePrice"]').val()]).toEqual([
      expect.stringContaining('The timed sale 20% off'),
      '',
    ]);
    await admin.submit(form, '#product', {
      'variant.0.price': '30',
      'variant.2.salePrice': '',
      'option.0.added': 'XL',
    });
    expect(await prices()).toEqual([2400, 4000, 4000, 240, 4000]);
    const [leftOpen, exported] = [await admin.get(editor), await exportText(shop)];

    await admin.submit(page, '[action$="/end"]');
    expect((await admin.submit(leftOpen, '#product', { tags: 'felt' })).status).toBe(200);
    await importText(shop, exported);
    expect(await prices()).toEqual([3000, 4500, 5000, 300, 5000]);
  });

  it('goes on when its products are exported and imported unchanged', async () => {
    await putOnSale({ value: 20 });
    await importText(shop, await exportText(shop));
    expect(await prices()).toEqual([4000, 4000, 1000, 240]);
  });

  it('reprices many products in batches, and says so meanwhile', async () => {
    const masks = Array.from({ length: PRODUCTS_PER_REPRICING + 5 }, (_, at) => ({ name: `Mask ${at}` }));
    ids = (await addProducts(shop, masks)).map(({ id }) => id);
    const page = await putOnSale({ value: 10 });
    expect(page.text).toContain('Starting');
    await shop.runJobs();
    expect((await prices()).slice(BEFORE.length)).toEqual(masks.map(() => 900));
    expect((await admin.get('/admin/sales')).text).toContain('Running');
  });
});

describe('the lowest price of the 30 days before a reduction', () => {
  const said = async (path: string) => (await shop.visitor().get(path)).$('.lowest-price').last().text();
  const setPinPrice = (price: number) =>
    shop.db.run(sql`UPDATE variants SET price = ${price} WHERE options = '{}'`);

  it('is shown when the owner asks, and sees through a price that was raised first', async () => {
    await setPinPrice(200);
    await setPinPrice(250);
    await shop.db.run(sql`UPDATE price_history SET ended_at = ended_at - interval '31 days'`);
    await setPinPrice(600);
    await putOnSale({ value: 50 });
    expect(await said('/products/pin')).toBe('');
    await saveSettings(shop.db, shopSettings, { showLowestPrice: true });
    for (const path of ['/products/pin', '/products'])
      expect(await said(path)).toBe('Lowest price in the 30 days before: $2.50');
    expect((await admin.get(`/admin/products/${ids[1]}/prices`)).text).toMatch(
      /\$6\.00 \$3\.00.*\$2\.50 \$6\.00/,
    );
  });

  it('leaves out what a draft cost', async () => {
    await shop.db.run(sql`UPDATE products SET published = false`);
    await setPinPrice(900);
    await shop.db.run(sql`UPDATE products SET published = true`);
    await putOnSale({ value: 50 });
    await saveSettings(shop.db, shopSettings, { showLowestPrice: true });
    expect(await said('/products/pin')).toContain('$9.00');
  });
});
