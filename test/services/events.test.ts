import { randomUUID } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { DAY, MINUTE } from '../../src/platform/clock.js';
import { findOrderEvents, recordEvent } from '../../src/repositories/events/events.js';
import { createServices } from '../../src/services/create-services.js';
import { followEvents, sweepEvents } from '../../src/services/events.js';
import { cancelOrder } from '../../src/services/orders/staff-actions.js';
import { signedInAdmin } from '../support/admin.js';
import { queuedMail } from '../support/mail.js';
import { historyOf, OWNER, openWithOwner, placeTestOrder, staffNamed } from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { makeScratchFolder } from '../support/scratch-folder.js';
import type { TestShop } from '../support/shop.js';
import { useShop } from '../support/shop.js';

async function buy(shop: TestShop) {
  await openWithOwner(shop);
  const hat = await addProduct(shop, { name: `Hat ${randomUUID()}` });
  return placeTestOrder(shop, { lines: [hat], email: `${randomUUID()}@example.com` });
}

async function templatesTo(shop: TestShop, address: string) {
  return (await queuedMail(shop, address)).map(({ template }) => template);
}

describe('an event', () => {
  const shop = useShop();

  it('is lost with the transaction that wrote it, and so is its mail', async () => {
    const order = await buy(shop);
    const failing = shop.db.transaction(async (tx) => {
      await recordEvent(tx, 'order.shipped', order.id, { trackingNumber: '' });
      throw new Error('Undone');
    });
    await expect(failing).rejects.toThrow('Undone');
    expect(await templatesTo(shop, order.email)).toEqual(['orders/received']);
    expect((await findOrderEvents(shop.db, order.id)).map(({ name }) => name)).not.toContain('order.shipped');
  });

  it('is followed once and in order, however many jobs come for it at once', async () => {
    const order = await buy(shop);
    await cancelOrder(shop.services, { orderId: order.id, actor: staffNamed('Staff') });
    const lane = { follower: 'customer-mail', subjectType: 'order', subjectId: order.id } as const;
    await Promise.all([1, 2, 3, 4].map(() => followEvents(shop.services, lane)));
    expect(await templatesTo(shop, order.email)).toEqual(['orders/received', 'orders/cancelled']);
  });

  it('names who brought it about, at the time of the shop’s clock', async () => {
    const order = await buy(shop);
    shop.clock.advance(3 * DAY);
    await cancelOrder(shop.services, { orderId: order.id, actor: staffNamed('Customer'), reason: 'Torn' });
    const cancelled = (await historyOf(shop, order)).find(({ detail }) => detail === 'Cancelled: Torn');
    expect(cancelled?.actor).toBe('Customer');
    expect(cancelled?.happenedAt.getTime()).toBeGreaterThan(Date.now() + 2 * DAY);
  });
});

describe('a theme whose mail has a typo', () => {
  let theme: string;

  beforeAll(async () => {
    theme = await makeScratchFolder();
    await mkdir(path.join(theme, 'views/mail/orders'), { recursive: true });
    await writeFile(path.join(theme, 'views/mail/orders/received.njk'), '{{ mony(order.total) }}');
    return () => rm(theme, { recursive: true });
  });
  const shop = useShop(() => ({ THEME_DIR: theme, LOG_LEVEL: 'silent' }));

  it('leaves the payment standing, and the mail waiting until the theme is put right', async () => {
    const order = await buy(shop);
    expect(order).toMatchObject({ status: 'awaiting_stock', attempts: [{ accepted: true }] });
    await cancelOrder(shop.services, { orderId: order.id, actor: staffNamed('Staff') });
    expect(await templatesTo(shop, order.email)).toEqual([]);
    expect(await templatesTo(shop, OWNER)).toEqual(['orders/check-stock', 'orders/do-not-ship']);

    const admin = await signedInAdmin(shop);
    expect((await admin.get('/admin')).text).toContain('Mail is not going out');
    expect((await admin.get('/admin/outbox')).text).toMatch(
      /2 messages could not be written.*Unable to call `mony`.*mail\/orders\/received\.njk/,
    );
    expect((await admin.get(`/admin/orders/${order.id}`)).text).not.toContain('Mailed the customer');

    const restarted = await createServices({
      ...shop.services,
      config: { ...shop.services.config, themeDir: undefined },
    });
    onTestFinished(() => restarted.close());
    shop.clock.advance(MINUTE);
    await sweepEvents(restarted);
    expect(await templatesTo(shop, order.email)).toEqual(['orders/received', 'orders/cancelled']);
    expect((await admin.get('/admin')).text).not.toContain('Mail is not going out');
  });
});
