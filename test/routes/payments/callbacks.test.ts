import sql from 'sql-template-tag';
import { describe, expect, it } from 'vitest';
import { findRefunds } from '../../../src/repositories/payments/refunds.js';
import { withdrawOrder } from '../../../src/services/orders/cancel.js';
import { advanceOrder } from '../../../src/services/orders/pipeline.js';
import * as staff from '../../../src/services/orders/staff-actions.js';
import { startPayment } from '../../../src/services/payments/start.js';
import {
  BUYER,
  historyOf,
  OWNER,
  passTime,
  placeTestOrder,
  reachReview,
  stockOf,
} from '../../support/orders.js';
import { addProduct } from '../../support/products.js';
import { useProviders } from '../../support/providers.js';

const { shop, providers, open, subjects } = useProviders();

describe.each(providers)('an order paid through $gateway', (each) => {
  const { gateway, provider } = each;

  it('is not paid by a return or a forged webhook, and is paid once by the real ones together', async () => {
    const { order, reference, comeBack, webhooks, moved, now } = await open(each);
    expect((await comeBack()).$('h1').text()).toBe('Your order is not paid yet');
    const forged = await fetch(`${shop.url}/webhooks/${gateway}`, { method: 'POST', body: '{"id":"1"}' });
    expect(forged.status).toBe(400);

    provider.pay(reference);
    const [sent] = await Promise.all([webhooks(), comeBack(), comeBack()]);
    expect(await shop.db.rows(sql`SELECT FROM webhook_events WHERE attempt_id IS NOT NULL`)).toHaveLength(
      sent,
    );
    expect([(await now()).status, moved()]).toEqual(['awaiting_stock', ['hold 1600']]);
    expect(await subjects(BUYER, order)).toHaveLength(1);
  });

  it('is found paid when neither the shopper nor a webhook comes', async () => {
    const { reference, now } = await open(each);
    provider.pay(reference);
    await passTime(shop, 2);
    expect((await now()).status).toBe('awaiting_stock');
  });

  it('is captured and refunded once when the reply to each movement is lost', async () => {
    const { order, pay, by, moved, now } = await open(each);
    await pay();
    // Every reply is lost until money has moved, unless the request only reads.
    const loseNextMovement = async (work: () => Promise<unknown>) => {
      const known = provider.ledger.length;
      provider.faultFor = ({ method, text }) =>
        provider.ledger.length === known && method !== 'GET' && !/"get\w+Request"|grant_type/.test(text)
          ? 'lost-reply'
          : undefined;
      await work();
      await shop.runJobs();
      expect([provider.ledger.length, (await now()).failures]).toEqual([known + 1, 1]);
      provider.forgetIdempotencyKeys();
      await passTime(shop, 1);
    };
    await loseNextMovement(() => staff.confirmStock(shop.services, by));
    provider.settle();
    await loseNextMovement(() =>
      staff.refundOrder(shop.services, { ...by, amount: 600, reason: '', key: 'a' }),
    );
    expect(moved()).toEqual(['hold 1600', 'capture 1600', 'refund 600']);
    expect([(await now()).status, await findRefunds(shop.db, order.id)]).toMatchObject([
      'awaiting_shipment',
      [{ status: 'done' }],
    ]);
  });

  it('leaves the order alone when its abandoned page expires after it was paid another way', async () => {
    const { hat, order, reference, comeBack, webhooks, moved, now } = await open(each);
    await startPayment(shop.services, order, 'cash-on-delivery');
    provider.expirePage(reference);
    await webhooks();
    await comeBack();
    await passTime(shop, 2 * 24 * 60);
    expect(await now()).toMatchObject({
      status: 'awaiting_stock',
      attention: null,
      haltReason: null,
      attempts: [
        { status: 'closed', checkAt: null },
        { status: 'authorized', accepted: true, unwantedAt: null },
      ],
    });
    expect([await stockOf(shop, hat), moved(), (await subjects(BUYER, order)).length]).toEqual([0, [], 1]);
  });

  it('is told nothing of where the parcel goes', async () => {
    const { order, pay } = await open(each);
    await pay();
    const sent = provider.requests.map(({ text }) => decodeURIComponent(text.replaceAll('+', ' '))).join();
    expect(sent).toContain(order.reference);
    expect(sent).not.toContain(order.address.line1);
  });

  it('has its hold released when it is cancelled', async () => {
    const { pay, by, moved, webhooks, now } = await open(each);
    await pay();
    await staff.cancelOrder(shop.services, by);
    await shop.runJobs();
    await webhooks();
    expect(moved()).toEqual(['hold 1600', 'release 1600']);
    expect(await now()).toMatchObject({ attention: null, attempts: [{ status: 'voided' }] });
  });
});

describe.each(providers.filter(({ gateway }) => gateway === 'stripe'))('trouble with a payment', (each) => {
  const { provider } = each;

  it('leaves a retry when the page cannot be opened', async () => {
    const hat = await addProduct(shop, { name: 'Outage Hat' });
    const visitor = shop.visitor();
    await visitor.post(`/cart/add/${hat.slug}`);
    provider.failNext('error');
    const failed = await visitor.submit(await reachReview(visitor), '#place-order');
    expect(failed.text).toContain('could not open the payment page');
    expect((await visitor.submit(failed, '#pay')).headers.location).toContain(provider.url);
  });

  it('stays paid when a first card’s failure is reported after a second succeeded', async () => {
    const { order, reference, comeBack, webhooks, now } = await open(each);
    provider.pay(reference, 'decline');
    expect((await comeBack()).$('h1').text()).toBe('Your payment was declined');
    await startPayment(shop.services, order, 'stripe');
    const second = (await now()).attempts[1]?.reference ?? '';
    provider.pay(second);
    await comeBack(second);
    await webhooks();
    expect((await comeBack()).$('h1').text()).toBe('Thank you for your order');
  });

  it('gives back and reports a second payment for one order', async () => {
    const { order, reference, webhooks, moved, now } = await open(each);
    provider.pay(reference);
    await startPayment(shop.services, order, 'cash-on-delivery');
    await webhooks();
    expect(moved()).toEqual(['hold 1600', 'release 1600']);
    expect((await now()).attempts.map(({ accepted }) => accepted)).toEqual([false, true]);
    expect((await now()).attention).toContain('already paid');
  });

  it('does not accept a payment of another amount', async () => {
    const { reference, pay, moved, now } = await open(each);
    Object.assign(provider.payment(reference), { amount: 100, units: 100 });
    await pay();
    await shop.runJobs();
    expect(await now()).toMatchObject({
      paidAt: null,
      attention: expect.stringContaining('not the order’s total'),
    });
    expect(moved()).toEqual(['hold 100', 'release 100']);
  });

  it('honours late money while the stock is there', async () => {
    const { hat, pay, now } = await open(each);
    await passTime(shop, 61);
    expect([(await now()).status, await stockOf(shop, hat)]).toEqual(['expired', 1]);
    await pay();
    expect([(await now()).status, await stockOf(shop, hat)]).toEqual(['awaiting_stock', 0]);
  });

  it('gives back and reports late money once the stock has gone', async () => {
    const { hat, order, reference, webhooks, moved, now } = await open(each);
    await passTime(shop, 61);
    await placeTestOrder(shop, { lines: [hat] });
    provider.pay(reference);
    await webhooks();
    expect([(await now()).status, moved()]).toEqual(['expired', ['hold 1600', 'release 1600']]);
    expect(await subjects(OWNER, order)).toEqual([`Order ${order.id} needs attention`]);
    expect(await subjects(BUYER, order)).toEqual([`A payment for order ${order.id} was not taken`]);
  });

  it('halts after repeated failures, tells the owner, and goes on at Retry', async () => {
    const { order, pay, by, moved, now } = await open(each);
    await pay();
    provider.faultFor = () => 'error';
    await staff.confirmStock(shop.services, by);
    for (let round = 0; round < 9; round++) await passTime(shop, 61);
    expect(await now()).toMatchObject({
      status: 'capturing',
      haltReason: expect.stringContaining('no answer'),
    });
    expect((await subjects(OWNER, order)).filter((subject) => subject.includes('halted'))).toHaveLength(1);

    provider.recover();
    await staff.retryOrder(shop.services, by);
    await shop.runJobs();
    expect([(await now()).status, moved()]).toEqual(['awaiting_shipment', ['hold 1600', 'capture 1600']]);
  });

  it('halts at once when the capture is declined', async () => {
    const { pay, by, reference, now } = await open(each);
    await pay();
    provider.lapse(reference);
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    expect(await now()).toMatchObject({
      status: 'capturing',
      haltReason: expect.stringContaining('declined'),
    });
    await staff.cancelOrder(shop.services, by);
    await shop.runJobs();
    expect(await now()).toMatchObject({
      status: 'cancelled',
      haltReason: null,
      attempts: [{ status: 'voided' }],
    });
  });

  it('refunds an order that is cancelled while its capture is under way', async () => {
    const { order, pay, by, moved, now } = await open(each);
    await pay();
    await staff.confirmStock(shop.services, by);
    let cancelling: Promise<unknown> | undefined;
    provider.faultFor = () => {
      cancelling ??= staff.cancelOrder(shop.services, by);
      return undefined;
    };
    await advanceOrder(shop.services, order.id);
    await cancelling;
    await shop.runJobs();
    expect([(await now()).status, moved()]).toEqual([
      'cancelled',
      ['hold 1600', 'capture 1600', 'refund 1600'],
    ]);
  });

  it('refunds a cancelled order whose capture the shop never heard of', async () => {
    const { pay, by, moved } = await open(each);
    await pay();
    provider.failNext('lost-reply', 1);
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    await staff.cancelOrder(shop.services, by);
    await shop.runJobs();
    expect(moved()).toEqual(['hold 1600', 'capture 1600', 'refund 1600']);
  });

  it('lets one of many jobs call the gateway, holding no connection meanwhile', async () => {
    const { order, pay, by } = await open(each);
    await pay();
    await staff.confirmStock(shop.services, by);
    const { pool } = shop.db;
    const inUse: number[] = [];
    provider.faultFor = () => void inUse.push(pool.totalCount - pool.idleCount);
    const earlier = provider.requests.length;
    await Promise.all([1, 2, 3, 4].map(() => advanceOrder(shop.services, order.id)));
    expect(provider.requests.slice(earlier).map(({ method }) => method)).toEqual(['GET', 'POST']);
    expect(inUse.at(-1)).toBe(0);
  });

  it('reports a declined refund, which can then be made again', async () => {
    const { pay, by, moved, now } = await open(each);
    await pay();
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    provider.declineNext();
    for (const key of ['first', 'second']) {
      await staff.refundOrder(shop.services, { ...by, amount: 1600, reason: '', key });
      await shop.runJobs();
    }
    expect([(await now()).attention, moved().slice(2)]).toEqual([
      expect.stringContaining('declined'),
      ['refund 1600'],
    ]);
  });

  it('flags a hold in its last day, once', async () => {
    const { order, pay, now } = await open(each);
    await pay();
    await passTime(shop, 5 * 24 * 60);
    expect((await now()).attention).toBeNull();
    await passTime(shop, 25 * 60);
    await passTime(shop, 60);
    expect((await now()).attention).toContain('ends soon');
    expect((await subjects(OWNER, order)).filter((subject) => subject.includes('attention'))).toHaveLength(1);
  });
});

describe.each(providers.filter(({ gateway }) => gateway === 'paypal'))('an approval at PayPal', (each) => {
  const { provider } = each;
  const authorizations = (reference: string) =>
    provider.requests.filter(({ path }) => path.endsWith(`${provider.payment(reference).id}/authorize`))
      .length;

  it('with a declined card sends the payer back each time, until another card pays', async () => {
    const { order, reference, comeBack, pay, moved } = await open(each);
    for (const _ of [1, 2]) {
      provider.pay(reference, 'decline');
      expect((await comeBack()).headers.location).toBe(
        `${provider.url}/pay/${provider.payment(reference).id}`,
      );
    }
    expect((await pay()).$('h1').text()).toBe('Thank you for your order');
    const declines = (await historyOf(shop, order)).filter(({ detail }) =>
      detail.includes('INSTRUMENT_DECLINED'),
    );
    expect([declines.length, moved()]).toEqual([2, ['hold 1600']]);
  });

  it('with a declined card is tried once, whatever checks follow, and lets the payer give up', async () => {
    const { order, reference, webhooks } = await open(each);
    provider.pay(reference, 'decline');
    for (const _ of [1, 2, 3]) await passTime(shop, 5);
    await webhooks();
    const page = await shop.visitor().get(new URL(provider.payment(reference).cancelUrl).pathname);
    expect(page.$('h1').text()).toBe('Your payment was declined');
    await withdrawOrder(shop.db, order.id);
    await passTime(shop, 30);
    expect(authorizations(reference)).toBe(1);
  });

  it.each(['cancelled', 'paid another way'])('is never authorized once the order is %s', async (fate) => {
    const { order, reference, pay, webhooks, moved } = await open(each);
    if (fate === 'cancelled') await withdrawOrder(shop.db, order.id);
    else await startPayment(shop.services, order, 'cash-on-delivery');
    await pay();
    await webhooks();
    await passTime(shop, 30);
    expect([authorizations(reference), moved()]).toEqual([0, []]);
  });
});
