import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { taxSettings } from '../../../src/domain/tax.js';
import { loadShippingRegions } from '../../../src/repositories/shipping.js';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
let admin: Admin;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
});
beforeEach(async () => {
  await shop.db.run(sql`DELETE FROM shipping_regions`);
});

async function addShippingRegion(fields: Record<string, string | string[]>) {
  return admin.submit(await admin.get('/admin/shipping/regions/new'), 'main form', {
    name: 'Home',
    ...fields,
  });
}

describe('a new region', () => {
  it('keeps its countries, states and tax, and asks for a method next', async () => {
    const states = 'us new york\nUS-NY\nCA: Québec';
    const next = await addShippingRegion({
      countries: ['MX'],
      states,
      taxRate: '8,875 %',
      taxName: 'Sales tax',
    });
    const method = { name: 'Post', price: '4.50', pricePerKg: '1', freeAbove: '100', maxWeight: '2000' };
    const list = await admin.submit(next, 'main form', method);

    expect(list.text).toContain('Sales tax 8.875%');
    expect(await loadShippingRegions(shop.db)).toMatchObject([
      {
        taxRate: 88_750,
        places: [
          { country: 'CA', state: 'QC' },
          { country: 'MX', state: '' },
          { country: 'US', state: 'NY' },
        ],
        methods: [{ price: 450, pricePerKg: 100, freeAbove: 10_000, minWeight: null, maxWeight: 2000 }],
      },
    ]);
  });

  it.each([
    [{}, 'Choose a country'],
    [{ states: 'US Narnia' }, 'is no state of that country'],
    [{ states: 'California' }, 'with its country’s code'],
    [{ countries: 'FR', taxRate: '120' }, 'from 0 to 100'],
  ])('is refused with the reason: %o', async (fields, reason) => {
    const page = await addShippingRegion(fields);
    expect([page.status, page.$('[name=name]').val()]).toEqual([422, 'Home']);
    expect(page.text).toContain(reason);
    expect(await loadShippingRegions(shop.db)).toEqual([]);
  });

  it('cannot take a place from another region', async () => {
    await addShippingRegion({ name: 'World', everywhereElse: 'on', countries: 'FR' });
    expect((await addShippingRegion({ everywhereElse: 'on' })).text).toContain('is already in “World”');
    expect((await addShippingRegion({ countries: 'FR' })).text).toContain('“France” is already in “World”');
  });
});

describe('a region with methods', () => {
  let path: string;
  const methodNames = async () => (await loadShippingRegions(shop.db))[0]?.methods.map(({ name }) => name);

  beforeEach(async () => {
    const form = await addShippingRegion({
      countries: ['FR', 'DE'],
      states: 'US CA',
      everywhereElse: 'on',
      taxRate: '20',
    });
    path = form.path.replace('/methods/new', '');
    await admin.submit(form, 'main form', { name: 'Sea', price: '10', freeAbove: '0' });
    await admin.submit(form, 'main form', { name: 'Air', price: '25' });
  });

  it('is unchanged by saving its forms as they are', async () => {
    const before = await loadShippingRegions(shop.db);
    for (const form of [path, `${path}/methods/${before[0]?.methods[0]?.id}`]) {
      expect((await admin.submit(await admin.get(form), 'main form')).text).toContain('Saved');
    }
    expect(await loadShippingRegions(shop.db)).toEqual(before);
  });

  it('offers them in the owner’s order', async () => {
    expect(await methodNames()).toEqual(['Sea', 'Air']);
    await admin.submit(await admin.get('/admin/shipping'), '[action$="/first"]');
    expect(await methodNames()).toEqual(['Air', 'Sea']);
  });

  it('refuses a band of weights that holds none', async () => {
    const fields = { name: 'Odd', price: '1', minWeight: '500', maxWeight: '500' };
    const page = await admin.submit(await admin.get(`${path}/methods/new`), 'main form', fields);
    expect(page.text).toContain('Enter a weight above the lower one.');
  });

  it('loses a deleted method, and then goes itself', async () => {
    const sea = (await loadShippingRegions(shop.db))[0]?.methods[0]?.id;
    await admin.submit(await admin.get(`${path}/methods/${sea}/delete`), 'main form');
    expect(await methodNames()).toEqual(['Air']);
    const list = await admin.submit(await admin.get(`${path}/delete`), 'main form');
    expect(list.text).toContain('You deliver nowhere yet');
  });
});

it('saves whether prices include tax', async () => {
  await admin.submit(await admin.get('/admin/shipping'), '#tax', { pricesIncludeTax: 'on' });
  expect(shop.services.settings.read(taxSettings)).toEqual({ pricesIncludeTax: true, taxShipping: false });
});
