import { describe, expect, it } from 'vitest';
import { signedInAdmin } from '../../../support/admin.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
const relatedOn = async (slug: string) =>
  (await shop.visitor().get(`/products/${slug}`)).$('#related .card-name').text();

describe('a pair that the owner relates', () => {
  it('holds both ways, until it is removed from either side', async () => {
    const hat = await addProduct(shop, { name: 'Top hat' });
    const cane = await addProduct(shop, { name: 'Cane' });
    const admin = await signedInAdmin(shop);
    await admin.submit(await admin.get(`/admin/products/${hat.id}/related?q=can`), 'button:contains(Relate)');
    expect([await relatedOn('top-hat'), await relatedOn('cane')]).toEqual(['Cane', 'Top hat']);

    await admin.submit(await admin.get(`/admin/products/${cane.id}/related`), 'button:contains(Remove)');
    expect([await relatedOn('top-hat'), await relatedOn('cane')]).toEqual(['', '']);
  });
});
