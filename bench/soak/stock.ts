import { orderSettings } from '../../src/domain/orders/settings.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { addShippingRegion } from '../../src/repositories/shipping.js';
import type { Services } from '../../src/services/services.js';
import { createStaff } from '../../src/services/staff/accounts.js';
import { addProducts } from '../../test/support/products.js';

export const OWNER = { email: 'owner@example.com', password: 'a good long password' };
export const SUPPLIER = 'supplier@example.com';

export interface Item {
  slug: string;
  variantId: number;
  /** At the start. */
  stock: number;
}

export interface ProductRecommendations {
  plenty: Item[];
  /** Buyers want the first of these that is left, so they keep racing for a last unit. */
  scarce: Item[];
}

export async function stockShop(services: Services, orders: number): Promise<ProductRecommendations> {
  const { db } = services;
  await createStaff(services, { ...OWNER, name: '', role: 'owner' });
  await saveSettings(db, orderSettings, { supplierEmail: SUPPLIER });
  await addShippingRegion(db, {
    name: 'Anywhere',
    taxRate: 82_500,
    places: [{ country: '*', state: '' }],
    methods: [{ name: 'Post', price: 495 }],
  });
  async function shelf(name: string, length: number, stock: number): Promise<Item[]> {
    const sketches = Array.from({ length }, (_, n) => ({
      name: `${name} ${n}`,
      variants: [{ price: 1049 + n * 37, stock }],
    }));
    return (await addProducts({ db, services }, sketches)).map((product) => ({ ...product, stock }));
  }
  return {
    plenty: await shelf('Hat', 5, orders * 10),
    scarce: await shelf('Rarity', Math.ceil(orders / 20), 3),
  };
}
