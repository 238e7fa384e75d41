import { beforeAll, describe, expect, it } from 'vitest';
import { signedInAdmin } from '../../../support/admin.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Awaited<ReturnType<typeof signedInAdmin>>;
let path: string;

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  path = String((await admin.get('/admin/attributes?q=price')).$('tbody a').attr('href'));
  await admin.submit(await admin.get(path), '#add-value', { upperBound: '1', name: 'Pennies' });
});

const remake = async () => admin.submit(await admin.get(`${path}/ranges`), 'main form');

describe('making new price ranges', () => {
  it('is refused with the reason while all prices are alike, and later divides the products', async () => {
    await addProducts(shop, [{ name: 'Cap' }, { name: 'Fez' }]);
    const page = await remake();
    expect(page.text).toContain('differ too little in price');
    expect(page.$('tbody th').text()).toBe('Pennies');

    await addProducts(
      shop,
      [3000, 9000, 40_000].map((price) => ({ name: `Hat ${price}`, variants: [{ price }] })),
    );
    expect((await remake()).text).not.toContain('Pennies');
    const options = (await shop.visitor().get('/products')).$('[data-facet^="price/"]').toArray();
    expect(options.map(({ attribs }) => [attribs['data-facet'], attribs['data-count']])).toEqual([
      ['price/under-30', '2'],
      ['price/30-100', '2'],
      ['price/400-and-up', '1'],
    ]);
  });
});
