import sql from 'sql-template-tag';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { demoSettings } from '../../src/domain/demo.js';
import { configuredGateways } from '../../src/integrations/gateways/index.js';
import { allTasks } from '../../src/jobs/index.js';
import { startJobRunner } from '../../src/jobs/runner.js';
import { HOUR, MINUTE } from '../../src/platform/clock.js';
import { saveSettings } from '../../src/repositories/settings/settings.js';
import { queueJob } from '../../src/repositories/system/jobs.js';
import { scheduleCheck } from '../../src/services/orders/schedule.js';
import * as staff from '../../src/services/orders/staff-actions.js';
import { checkPayment } from '../../src/services/payments/check.js';
import { enabledGateways } from '../../src/services/payments/methods.js';
import { startPayment } from '../../src/services/payments/start.js';
import { AuthorizeNetStandIn } from '../stand-ins/authorize-net.js';
import { StripeStandIn } from '../stand-ins/stripe.js';
import { queuedMail } from '../support/mail.js';
import {
  OWNER,
  openForOrders,
  openWithOwner,
  passTime,
  placeTestOrder,
  reload,
  staffNamed,
} from '../support/orders.js';
import { addProduct } from '../support/products.js';
import { useShop } from '../support/shop.js';

const stripe = new StripeStandIn();
const authorizeNet = new AuthorizeNetStandIn();
beforeAll(() => Promise.all([stripe.listen(), authorizeNet.listen()]));
afterAll(() => Promise.all([stripe.close(), authorizeNet.close()]));
const shop = useShop(() => ({ ...stripe.environment, ...authorizeNet.environment }));
let made = 0;

beforeAll(() => openWithOwner(shop));

afterEach(async () => {
  stripe.recover();
  await shop.db.run(sql`DELETE FROM orders`);
});

async function buy(gateway: string) {
  const hat = await addProduct(shop, { name: `Hat ${++made}` });
  const order = await placeTestOrder(shop, { lines: [hat], gateway });
  const told = async () =>
    (await queuedMail(shop, OWNER)).filter(
      ({ subject, template }) => template === 'orders/problem' && subject.includes(`${order.id}`),
    );
  return { order, told, by: { orderId: order.id, actor: staffNamed('staff') } };
}

describe('several refunds to be paid back by hand', () => {
  it('are each reported and each stay on the order, even when they are equal', async () => {
    const { order, told, by } = await buy('bank-transfer');
    await staff.markTransferReceived(shop.services, by);
    for (const [key, amount] of Object.entries({ a: 500, b: 500, c: 100 })) {
      await staff.refundOrder(shop.services, { ...by, amount, reason: '', key });
      await shop.runJobs();
    }
    expect((await reload(shop, order)).attention?.match(/\$[\d.]+/g)).toEqual(['$5.00', '$5.00', '$1.00']);
    expect(await told()).toHaveLength(3);
  });
});

describe('an order with a second payment being given back, and a hold about to end', () => {
  it('keeps the first warning when the capture clears the second', async () => {
    const { order, by } = await buy('stripe');
    await startPayment(shop.services, order, 'authorize-net');
    const second = (await reload(shop, order)).attempts[1].reference;
    stripe.pay(order.reference);
    authorizeNet.pay(second);
    for (const reference of [order.reference, second]) await checkPayment(shop.services, reference);
    await passTime(shop, 6.5 * 24 * 60);
    expect((await reload(shop, order)).attention).toContain('ends soon');
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    expect((await reload(shop, order)).attention).toMatch(/^A payment .* given back\.$/);
  });
});

describe('a refund that the gateway leaves pending', () => {
  it('halts the order after three days, and goes through at Retry', async () => {
    const { order, told, by } = await buy('authorize-net');
    authorizeNet.pay(order.reference);
    await checkPayment(shop.services, order.reference);
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    await staff.refundOrder(shop.services, { ...by, amount: 500, reason: '', key: 'a' });
    await passTime(shop, 61);
    expect(await told()).toEqual([]);

    shop.clock.advance(73 * HOUR);
    await passTime(shop, 61);
    expect((await reload(shop, order)).haltReason).toContain('still pending');
    expect(await told()).toHaveLength(1);

    authorizeNet.settle();
    await staff.retryOrder(shop.services, by);
    await shop.runJobs();
    expect(authorizeNet.moved(order.reference).slice(2)).toEqual(['refund 500']);
  });
});

describe('a payment about which the gateway stays silent', () => {
  it('is reported to the owner once after an hour, and honoured when the answer comes', async () => {
    const { order, told, by } = await buy('stripe');
    stripe.pay(order.reference);
    stripe.faultFor = () => 'error';
    for (const _ of [1, 2]) await passTime(shop, 2);
    expect(await told()).toEqual([]);

    shop.clock.advance(61 * MINUTE);
    await passTime(shop, 61);
    expect((await reload(shop, order)).attention).toContain('may have paid');
    await staff.dismissAttention(shop.services, by);
    await passTime(shop, 61);
    expect(await told()).toHaveLength(1);

    stripe.recover();
    await passTime(shop, 61);
    expect((await reload(shop, order)).status).toBe('awaiting_stock');
  });
});

describe('a return address that is opened over and over', () => {
  it('asks the gateway 20 times a minute at most, and still leads to the order', async () => {
    const { order } = await buy('stripe');
    const earlier = stripe.requests.length;
    const returns = Array.from({ length: 25 }, () =>
      fetch(`${shop.url}/payments/${order.reference}/return`, { redirect: 'manual' }),
    );
    const places = new Set((await Promise.all(returns)).map(({ headers }) => headers.get('location')));
    expect([stripe.requests.length - earlier, ...places]).toEqual([20, `/orders/${order.token}`]);
  });
});

describe('the test gateway', () => {
  it('is not offered beside a live one, though the demo is still there', () => {
    const offered = (mode: string) => {
      const gateways = configuredGateways({ ...authorizeNet.environment, AUTHORIZE_NET_MODE: mode });
      return enabledGateways({ ...shop.services, gateways }).some(({ id }) => id === 'test');
    };
    expect([offered('sandbox'), offered('live')]).toEqual([true, false]);
  });

  it('leaves no shopper waiting on its open page once the demo is gone', async () => {
    const { order } = await buy('stripe');
    await startPayment(shop.services, order, 'test');
    await saveSettings(shop.db, demoSettings, { active: false });
    await passTime(shop, 2);
    const page = await shop.visitor().get(`/orders/${order.token}`);
    await openForOrders(shop);
    expect(page.$('h1').text()).toBe('Your order is not paid yet');
  });
});

describe('a gateway that hangs', () => {
  it('holds up neither other jobs nor another gateway', async () => {
    const waiting = await Promise.all(Array.from({ length: 9 }, () => buy('stripe')));
    const { order } = await buy('authorize-net');
    authorizeNet.pay(order.reference);
    stripe.faultFor = () => 'timeout';
    for (const each of [...waiting, { order }]) await scheduleCheck(shop.db, each.order.attempts[0]);
    await queueJob(shop.db, 'note', {});

    const noted: unknown[] = [];
    const note = { name: 'note', run: async (payload: unknown) => void noted.push(payload) };
    const tasks = [...allTasks(shop.services).map((task) => ({ ...task, cron: undefined })), note];
    const runner = startJobRunner({ db: shop.db, tasks, onFailure() {}, onError() {} });
    try {
      await expect
        .poll(async () => [noted.length, (await reload(shop, order)).status], { timeout: 12_000 })
        .toEqual([1, 'awaiting_stock']);
    } finally {
      stripe.recover();
      stripe.hangUp();
      await runner.stop();
    }
  });
});
