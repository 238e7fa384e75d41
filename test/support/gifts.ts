import { randomUUID } from 'node:crypto';
import { saveAddress } from '../../src/repositories/customers/addresses.js';
import { ADDRESS, signedInCustomer } from './customers.js';
import { addProduct } from './products.js';
import type { TestShop } from './shop.js';

export const RECIPIENT = { ...ADDRESS, name: 'Hidden Recipient', line1: '7 Secret Passage' };

/** A customer shares the list Birthday, with an address and a wish for a red hat that also comes in green. */
export async function shareWish(shop: TestShop, quantity = 1) {
  const hat = await addProduct(shop, {
    name: `Hat ${randomUUID().slice(0, 8)}`,
    optionNames: ['Colour'],
    variants: [{ options: ['Red'] }, { options: ['Green'] }],
  });
  const { id, email, visitor: owner } = await signedInCustomer(shop);
  const addressId = await saveAddress(shop.db, id, RECIPIENT);
  const added = await owner.post(`/wishlist/add/${hat.slug}`, { variant: hat.variantId, quantity });
  const named = await owner.submit(added, '[name=addressId]', { name: 'Birthday', addressId });
  const list = await owner.submit(named, '[action$="/share"]');
  return {
    ...{ hat, owner, email, addressId, list },
    link: new URL(String(list.$('#share-link').val())).pathname,
    wishPath: String(list.$('a:contains("Edit or move")').attr('href')),
  };
}

export type SharedWish = Awaited<ReturnType<typeof shareWish>>;
