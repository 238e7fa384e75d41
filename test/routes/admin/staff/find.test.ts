import sql from 'sql-template-tag';
import { beforeAll, describe, expect, it } from 'vitest';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { signedInCustomer } from '../../../support/customers.js';
import { openForOrders, placeTestOrder } from '../../../support/orders.js';
import { addProducts } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let owner: Admin;
let orderId: number;

async function found(admin: Admin, q: string) {
  const { $ } = await admin.get(`/admin/find?for=${encodeURIComponent(q)}`);
  return $('.hits a')
    .toArray()
    .map((link) => $(link).text());
}

beforeAll(async () => {
  owner = await signedInAdmin(shop);
  await openForOrders(shop);
  const [hat] = await addProducts(shop, [
    { name: 'Renee cloche', variants: [{ sku: 'CL-7' }] },
    ...Array.from({ length: 9 }, (_, at) => ({ name: `Mask ${at}` })),
  ]);
  await signedInCustomer(shop);
  orderId = (await placeTestOrder(shop, { lines: [hat] })).id;
  await shop.db.run(sql`UPDATE customers SET name = 'Renée O’Brien'`);
  await shop.db.run(sql`UPDATE orders SET buyer_name = 'Renée O’Brien'`);
});

describe('the admin’s search box', () => {
  it('finds a name with or without its accents and curly apostrophe, under orders as under customers', async () => {
    const order = `Order ${orderId}, Renée O’Brien`;
    expect(await found(owner, 'renee')).toEqual([order, 'Renee cloche', 'Renée O’Brien']);
    expect(await found(owner, "O'Brien")).toEqual([order, 'Renée O’Brien']);
    expect(await found(owner, `#${orderId}`)).toEqual([order]);
    expect((await owner.get('/admin/orders?q=renee')).text).toContain('Renée O’Brien');
  });

  it.each([
    ['cl-7', ['Renee cloche']],
    ['vat', ['Shipping and tax']],
    ['R%e', []],
    ['Ren_e', []],
    ['％％％', []],
    ['Bri\\', []],
    [' ', []],
  ])('answers %j with %j', async (q, labels) => {
    expect(await found(owner, q)).toEqual(labels);
  });

  it('leads to the whole list when there are many', async () => {
    expect((await found(owner, 'mask')).slice(7)).toEqual(['Mask 1', 'All matching products']);
  });

  it('shows a role only what it may open', async () => {
    const editor = await signedInAdmin(shop, 'catalog');
    expect([await found(editor, 'renee'), await found(editor, 'staff')]).toEqual([['Renee cloche'], []]);
  });
});
