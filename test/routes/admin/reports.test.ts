import sql from 'sql-template-tag';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { shopSettings } from '../../../src/domain/settings/shop.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import { loadShippingRegions } from '../../../src/repositories/shipping.js';
import { installDemo } from '../../../src/services/demo/install.js';
import { removeDemo } from '../../../src/services/demo/remove.js';
import { cancelOrder, confirmStock, refundOrder } from '../../../src/services/orders/staff-actions.js';
import { type Admin, signedInAdmin } from '../../support/admin.js';
import { queuedMail } from '../../support/mail.js';
import { openForOrders, placeTestOrder, staffNamed, stockOf } from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useShop, useShopPerTest } from '../../support/shop.js';
import type { Page } from '../../support/visitor.js';

function texts({ $ }: Page, selector: string) {
  return $(selector)
    .map((_, item) => $(item).text().replace(/\s+/g, ' ').trim())
    .get();
}

describe('a new shop', () => {
  const shop = useShopPerTest();
  let admin: Admin;

  beforeEach(async () => {
    admin = await signedInAdmin(shop);
  });

  it('lists what is left to set up, with a working link for each', async () => {
    const page = await admin.get('/admin');
    expect(texts(page, '.set-up .to-do a')).toHaveLength(6);
    for (const link of page.$('.set-up a'))
      expect((await admin.get(link.attribs.href ?? '')).status).toBe(200);

    await saveSettings(shop.db, shopSettings, { name: 'Own name' });
    await addProduct(shop, { name: 'Own hat' });
    await openForOrders(shop);
    expect(texts(await admin.get('/admin'), '.set-up .to-do a')).toEqual([
      'Add your logo',
      'Connect a mail server',
    ]);
  });

  it('counts paid orders less refunds, and neither unpaid, cancelled nor older ones', async () => {
    await openForOrders(shop);
    const hat = await addProduct(shop, { name: 'Hat', variants: [{ stock: 10 }] });
    await addProduct(shop, { name: 'Draft', published: false, variants: [{ stock: 0 }] });
    const buy = (quantity: number, gateway = 'test') =>
      placeTestOrder(shop, { lines: [{ ...hat, quantity }], gateway });
    const refunded = { orderId: (await buy(3)).id, actor: staffNamed('Owner') };
    await confirmStock(shop.services, refunded);
    await shop.runJobs();
    await refundOrder(shop.services, { ...refunded, amount: 800, reason: '', key: 'one' });
    await buy(1, 'bank-transfer');
    await cancelOrder(shop.services, { orderId: (await buy(1)).id, actor: staffNamed('Owner') });
    await shop.db.run(
      sql`UPDATE orders SET placed_at = now() - interval '10 days' WHERE id = ${(await buy(1)).id}`,
    );

    const week = await admin.get('/admin?days=7');
    expect(texts(week, '.sales-figures dd')).toEqual(['$30.00', '1', '$30.00']);
    expect(texts(week, '#sales tbody td:last-child')).toEqual(['$30.00', ...Array(6).fill('$0.00')]);
    expect(week.$('.plot rect').last().attr('height')).toBe('100%');
    expect(texts(week, '#best-sellers li')).toEqual(['Hat 3 sold']);
    expect(texts(week, '#low-stock li')).toEqual(['Hat 5 left']);
    expect(texts(await admin.get('/admin'), '.sales-figures dd')).toEqual(['$46.00', '2', '$23.00']);
  });
});

describe('the demo', () => {
  const shop = useShop();
  let admin: Admin;

  beforeAll(async () => {
    await installDemo(shop.services);
    await shop.runJobs();
    admin = await signedInAdmin(shop);
  });

  it('has sample orders that mail nobody and tick no step, and takes away only those and its unedited regions', async () => {
    const orders = await admin.get('/admin/orders');
    expect([orders.$('[data-order]').length, orders.$('.badge.sample').length]).toEqual([40, 40]);
    expect((await admin.get('/admin/orders/1001/invoice')).text).toContain('This is a sample order');
    expect(await queuedMail(shop)).toEqual([]);
    const dashboard = await admin.get('/admin');
    expect(dashboard.$('#sales h2').text()).toContain('sample orders');
    expect(texts(dashboard, '.set-up .done a')).toEqual([]);

    const hat = await addProduct(shop, { name: 'Own hat', variants: [{ stock: 10 }] });
    await openForOrders(shop);
    await placeTestOrder(shop, { lines: [{ ...hat, quantity: 4 }] });
    const real = await placeTestOrder(shop, { lines: [hat], gateway: 'cash-on-delivery' });
    const region = await admin.get(`/admin/shipping/regions/${(await loadShippingRegions(shop.db))[0]?.id}`);
    await admin.submit(region, 'main form', { countries: 'US' });

    await removeDemo(shop.services);
    await shop.runJobs();
    expect(await shop.db.rows(sql`SELECT id FROM orders`)).toEqual([{ id: real.id }]);
    expect(await stockOf(shop, hat)).toBe(9);
    expect(await loadShippingRegions(shop.db)).toMatchObject([{ places: [{ country: 'US' }] }]);
    expect(texts(await admin.get('/admin'), '.set-up .done a')).toContain('Remove the demo');
  });
});
