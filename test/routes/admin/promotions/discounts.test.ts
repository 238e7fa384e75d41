import { beforeAll, describe, expect, it } from 'vitest';
import { shopSettings } from '../../../../src/domain/settings/shop.js';
import { findDiscount } from '../../../../src/repositories/promotions/discounts.js';
import { saveSettings } from '../../../../src/repositories/settings/settings.js';
import { type Admin, signedInAdmin } from '../../../support/admin.js';
import { openForOrders, placeTestOrder } from '../../../support/orders.js';
import { addProduct } from '../../../support/products.js';
import { useShop } from '../../../support/shop.js';

const shop = useShop();
let admin: Admin;

beforeAll(async () => {
  await saveSettings(shop.db, shopSettings, { timeZone: 'Asia/Tokyo' });
  admin = await signedInAdmin(shop);
});

const stored = (code: string) => findDiscount(shop.db, { code }, { email: '', customerId: null });
const add = async (fields: Record<string, string>) =>
  admin.submit(await admin.get('/admin/discounts/new'), 'main form', fields);

describe('a discount code', () => {
  it('runs from its first day to the end of its last in the shop’s time zone, through an edit', async () => {
    await add({
      code: 'SPRING',
      value: '12.5',
      minimum: '20',
      firstDay: '2040-03-01',
      lastDay: '2040-03-31',
    });
    const added = await stored('spring');
    expect(added).toMatchObject({
      value: 125_000,
      minimum: 2000,
      startsAt: new Date('2040-02-29T15:00Z'),
      endsAt: new Date('2040-03-31T15:00Z'),
    });
    const list = await admin.submit(await admin.get(`/admin/discounts/${added?.id}`), 'main form');
    expect(list.text).toContain('Scheduled 12.5% off from $20.00 From Mar 1, 2040 to Mar 31, 2040');
    expect(await stored('spring')).toEqual(added);
  });

  it('shows as used up after its last use, and leaves that order alone when deleted', async () => {
    await add({ code: 'ONCE', kind: 'amount', value: '3', maxUses: '1' });
    await openForOrders(shop);
    const order = await placeTestOrder(shop, {
      lines: [await addProduct(shop, { name: 'Cap' })],
      discountCode: 'once',
    });
    expect((await admin.get('/admin/discounts?q=onc')).$('tbody').text()).toMatch(/Used up.*1 of 1/s);

    await admin.submit(await admin.get(`/admin/discounts/${order.discountId}/delete`), 'main form');
    expect(await stored('ONCE')).toBeUndefined();
    expect((await admin.get(`/admin/orders/${order.id}`)).text).toContain('Discount (ONCE)−$3.00');
  });

  it('cannot repeat another in different capitals', async () => {
    await add({ code: 'POST', kind: 'free_shipping' });
    expect((await add({ code: 'post', value: '5' })).text).toContain('Another discount has this code.');
  });

  it.each([
    [{ code: 'TWO WORDS' }, 'Leave out the spaces.'],
    [{ value: '0' }, 'Enter more than zero.'],
    [{ value: '101' }, 'from 0 to 100'],
    [{ kind: 'amount', value: '1.005' }, 'Enter an amount'],
    [{ firstDay: '2040-02-30' }, 'Enter a date'],
    [{ firstDay: '2040-02-02', lastDay: '2040-02-01' }, 'cannot come before the first'],
  ])('is refused with the reason: %o', async (fields, reason) => {
    const page = await add({ code: 'BAD', value: '5', ...fields });
    expect(page.status).toBe(422);
    expect(page.$('.field-error').text()).toContain(reason);
  });
});
