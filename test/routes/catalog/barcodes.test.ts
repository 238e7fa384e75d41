import { beforeAll, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { addProduct } from '../../support/products.js';
import { useShop } from '../../support/shop.js';

const shop = useShop();
const UPC = '036000291452';
let admin: Admin;
let editor: string;
let variantIds: number[];

const edit = async (changes: Record<string, string | undefined>) =>
  admin.submit(await admin.get(editor), '#product', changes);

async function foundVariants(q: string) {
  const { $ } = await shop.visitor().get(`/search?${new URLSearchParams({ q })}`);
  return $('[data-product]')
    .toArray()
    .map((card) => Number(card.attribs['data-variant']));
}

beforeAll(async () => {
  admin = await signedInAdmin(shop);
  const fez = await addProduct(shop, {
    name: 'Fez',
    optionNames: ['Size'],
    variants: [
      { options: ['S'], barcode: '4006381333932' },
      { options: ['M'], barcode: '978-0-306-40615-7' },
      { options: ['L'], price: 2000 },
    ],
  });
  ({ variantIds } = fez);
  editor = `/admin/products/${fez.id}`;
  await edit({ 'variant.2.barcode': UPC });
});

describe('a barcode typed into the editor', () => {
  it.each([UPC, `0${UPC}`, '0 36000 29145 2', `fez ${UPC}`])(
    'gives its variant to a search for %s',
    async (q) => {
      expect(await foundVariants(q)).toEqual([variantIds[2]]);
    },
  );

  it('is not found by a number that it happens to begin with', async () => {
    expect(await foundVariants('3.60')).toEqual([]);
    expect(await foundVariants('4006')).toEqual([]);
  });

  it('is found in the admin by its start', async () => {
    expect((await admin.get('/admin/products?q=03600029')).$('tbody').text()).toContain('Fez');
    expect((await admin.get('/admin/products?q=000')).$('tbody').text()).not.toContain('Fez');
  });

  it('is a `gtin` for search engines only with the right check digit', async () => {
    const { $ } = await shop.visitor().get('/products/fez');
    const { hasVariant } = JSON.parse($('[type="application/ld+json"]').first().text());
    expect(hasVariant.map(({ gtin }: { gtin?: string }) => gtin)).toEqual([undefined, '9780306406157', UPC]);
  });

  it('is kept by a form without the field, and by one that is refused', async () => {
    await edit({ 'variant.2.barcode': undefined });
    expect((await edit({ 'variant.2.barcode': '1'.repeat(256) })).text).toContain('at most 255 characters');
    expect((await admin.get(editor)).$('[name="variant.2.barcode"]').val()).toBe(UPC);
  });
});
