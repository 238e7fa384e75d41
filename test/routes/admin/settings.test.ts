import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { plainPicture } from '../../support/pictures.js';
import { addProducts } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
let admin: Admin;
beforeAll(async () => {
  admin = await signedInAdmin(shop);
});

const save = async (changes: Record<string, string>) =>
  admin.submit(await admin.get('/admin/settings'), '#settings', changes);

async function saveWithLogo(changes: Record<string, string> = {}, picture = plainPicture()) {
  const { $ } = await admin.get('/admin/settings');
  const typed = $('#settings')
    .serializeArray()
    .map(({ name, value }) => [name, value]);
  return admin.agent
    .post('/admin/settings/upload')
    .field({ ...Object.fromEntries(typed), ...changes })
    .attach('logo', await picture.png().toBuffer(), 'logo.png');
}

describe('the shop settings', () => {
  it('show in the shop at once', async () => {
    await save({ name: 'Brim & Co', accentColour: '#1F4E79', locale: 'en-GB', timeZone: 'Europe/London' });
    const page = await shop.visitor().get('/');
    expect(page.$('title').text()).toContain('Brim & Co');
    expect(page.$('html').attr('lang')).toBe('en-GB');
    expect(page.html).toContain('--accent: #1f4e79');
  });

  it.each([
    ['accentColour', 'red; }'],
    ['accentColour', '#ffcc00'],
    ['paperColour', '#222222'],
    ['locale', 'not a language'],
    ['timeZone', 'Mars/Olympus'],
    ['pageSize', '0'],
  ])('refuse %s = %s beside the field', async (name, value) => {
    const page = await save({ [name]: value });
    expect([page.status, page.$('[aria-invalid]').attr('name')]).toEqual([422, name]);
  });

  it('ask again for a logo that came with a refused colour', async () => {
    expect((await saveWithLogo({ accentColour: '#ffcc00' })).text).toContain('choose the logo again');
  });

  it('put a wide logo in place of the name, and a square one beside it', async () => {
    async function brandWith(width: number) {
      await saveWithLogo({ name: 'Brim' }, plainPicture(width, 100));
      const brand = (await shop.visitor().get('/')).$('header .brand');
      return [brand.find('img').attr('alt'), brand.text().trim()];
    }
    expect(await brandWith(400)).toEqual(['Brim', '']);
    expect(await brandWith(100)).toEqual(['', 'Brim']);
  });

  it('keep a logo until it is removed', async () => {
    await saveWithLogo();
    const logos = async () => (await shop.visitor().get('/')).$('header img').length;
    await save({ tagline: 'Hats' });
    expect(await logos()).toBe(1);
    await save({ removeLogo: 'on' });
    expect(await logos()).toBe(0);
  });
});

describe('changing the currency', () => {
  const ask = async (currency: string) =>
    admin.submit(await admin.get('/admin/settings'), '#currency', { currency });
  const amounts = () =>
    shop.db.one(sql`
      SELECT (SELECT json_agg(ARRAY[price, sale_price] ORDER BY id) FROM variants) AS prices,
             (SELECT json_agg(value ORDER BY id) FROM discounts) AS discounts,
             (SELECT json_agg(ARRAY[price, free_above]) FROM shipping_methods WHERE name = 'Post') AS shipping,
             (SELECT name FROM attribute_values WHERE slug LIKE 'under-%') AS range`);

  beforeAll(async () => {
    await save({ locale: 'en-US' });
    await addProducts(shop, [
      { name: 'Cap', variants: [{ price: 1200, salePrice: 1190 }] },
      { name: 'Pin', variants: [{ price: 20 }] },
    ]);
    await shop.db.run(
      sql`INSERT INTO discounts (code, kind, value) VALUES ('A', 'amount', 500), ('P', 'percentage', 100000)`,
    );
    await shop.db.run(sql`
      WITH region AS (INSERT INTO shipping_regions (name) VALUES ('Home') RETURNING id)
      INSERT INTO shipping_methods (region_id, name, price) SELECT id, 'Post', 400 FROM region`);
  });

  it('warns first, keeps every figure as it was typed, and rounds to fewer decimals without making anything free', async () => {
    const question = await ask('KWD');
    expect(question.text).toContain('Prices are not converted');
    await admin.submit(question, 'main form');
    await admin.submit(question, 'main form', { _key: undefined });
    expect(await amounts()).toEqual({
      prices: [
        [12_000, 11_900],
        [200, null],
      ],
      discounts: [5000, 100_000],
      shipping: [[4000, null]],
      range: 'Under KWD\u00a01',
    });

    await admin.submit(await ask('JPY'), 'main form');
    expect(await amounts()).toMatchObject({
      prices: [
        [12, null],
        [1, null],
      ],
      discounts: [5, 100_000],
    });
    expect((await shop.visitor().get('/products/cap')).text).toContain('¥12');
  });
});
