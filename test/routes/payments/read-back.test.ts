import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it } from 'vitest';
import { orderSettings } from '../../../src/domain/orders/settings.js';
import { updateAttempt } from '../../../src/repositories/payments/attempts.js';
import { findRefunds } from '../../../src/repositories/payments/refunds.js';
import { saveSettings } from '../../../src/repositories/settings/settings.js';
import * as staff from '../../../src/services/orders/staff-actions.js';
import { checkPayment } from '../../../src/services/payments/check.js';
import type { PayPalStandIn } from '../../stand-ins/paypal.js';
import type { StripeStandIn } from '../../stand-ins/stripe.js';
import { signedInAdmin } from '../../support/admin.js';
import { BUYER, historyOf, passTime } from '../../support/orders.js';
import { useProviders } from '../../support/providers.js';

const SUPPLIER = 'supplier@example.com';
const DAY_IN_MINUTES = 24 * 60;

const { shop, providers, open, subjects } = useProviders();
const only = (...ids: string[]) => providers.filter(({ gateway }) => ids.includes(gateway));
let admin: Awaited<ReturnType<typeof signedInAdmin>>;

beforeAll(async () => {
  await saveSettings(shop.db, orderSettings, { supplierEmail: SUPPLIER });
  admin = await signedInAdmin(shop);
});

/** An order whose 16.00 has been taken and settled, and which waits to be shipped. */
async function readyToShip(each: (typeof providers)[number]) {
  const sale = await open(each);
  const { order, by } = sale;
  await sale.pay();
  await staff.confirmStock(shop.services, by);
  await shop.runJobs();
  each.provider.settle();
  await sale.webhooks();
  const finishing = async (action: Promise<staff.ActionResult>) => {
    const result = await action;
    await shop.runJobs();
    return result.ok ? result.value : result.code;
  };
  return {
    ...sale,
    page: (rest = '') => admin.get(`/admin/orders/${order.id}${rest}`),
    ship: () => finishing(staff.shipOrder(shop.services, by)),
    cancel: () => finishing(staff.cancelOrder(shop.services, by)),
    refund: (amount: number, key = 'a') =>
      finishing(staff.refundOrder(shop.services, { ...by, amount, reason: '', key })),
    refunds: async () =>
      (await findRefunds(shop.db, order.id)).map(({ status, amount }) => `${status} ${amount}`),
    givenBack: () => sale.moved().slice(2),
    problems: async () => (await sale.now()).problems.map(({ code }) => code),
    payment: async () => (await sale.now()).attempts[0],
  };
}

describe.each(providers)('money taken through $gateway', (each) => {
  const { provider } = each;

  it('shows a refund made in the dashboard after its webhook, once, though the order has been shipped', async () => {
    const { order, reference, ship, webhooks, refunds, refund } = await readyToShip(each);
    await ship();
    provider.refundInDashboard(reference, 600);
    await webhooks();
    expect(await refunds()).toEqual(['done 600']);
    const history = await historyOf(shop, order);
    await checkPayment(shop.services, reference);
    await passTime(shop, 2 * DAY_IN_MINUTES);
    expect(await historyOf(shop, order)).toEqual(history);
    expect([await refund(1001), await refunds()]).toEqual(['bad-amount', ['done 600']]);
  });

  it('is found refunded without a webhook, and the order is stopped', async () => {
    const { reference, problems, ship } = await readyToShip(each);
    provider.refundInDashboard(reference, 1600);
    await passTime(shop, 11);
    expect([await problems(), await ship()]).toEqual([['refunded-elsewhere'], 'shipping-stopped']);
  });

  it('counts the shop’s own refund once when its reply is lost and its webhook comes first', async () => {
    const { reference, refund, refunds, webhooks, givenBack, problems } = await readyToShip(each);
    provider.faultFor = ({ method, text }) =>
      method !== 'GET' && !/"get\w+Request"|grant_type|webhook_id/.test(text) ? 'lost-reply' : undefined;
    await refund(600);
    await checkPayment(shop.services, reference);
    expect([await refunds(), givenBack()]).toEqual([['requested 600'], ['refund 600']]);
    provider.recover();
    await webhooks();
    await passTime(shop, 11);
    expect([await refunds(), givenBack(), await problems()]).toEqual([['done 600'], ['refund 600'], []]);
  });

  it('is refundable again when a refund fails days after it was reported done', async () => {
    const { order, reference, ship, refund, refunds, problems } = await readyToShip(each);
    await ship();
    await refund(1600);
    await passTime(shop, 5 * DAY_IN_MINUTES);
    provider.failLastRefund(reference);
    await passTime(shop, DAY_IN_MINUTES + 1);
    expect([await refunds(), await problems()]).toEqual([['failed 1600'], ['refund-failed']]);
    expect((await shop.visitor().get(`/orders/${order.token}`)).text).not.toContain('Refunded');
    await refund(1600, 'again');
    await checkPayment(shop.services, reference);
    expect(await refunds()).toEqual(['failed 1600', 'done 1600']);
  });

  it('gives back only the rest when a cancellation crosses a refund in the dashboard', async () => {
    const { by, reference, refunds, givenBack, now } = await readyToShip(each);
    await staff.cancelOrder(shop.services, by);
    provider.refundInDashboard(reference, 600);
    await shop.runJobs();
    expect(givenBack()).toEqual(['refund 600', 'refund 1000']);
    expect(await refunds()).toEqual(['failed 1600', 'done 600', 'done 1000']);
    expect(await now()).toMatchObject({ haltReason: null, dueAt: null, attempts: [{ refunded: 1600 }] });
  });

  it('is not refunded on cancelling when it has been charged back, though nothing told the shop', async () => {
    const { reference, cancel, givenBack, payment } = await readyToShip(each);
    provider.dispute(reference, 'lost');
    expect(await cancel()).toContain('Nothing is left');
    expect([givenBack(), (await payment()).chargedBack]).toEqual([[], 1600]);
  });
});

describe.each(only('stripe', 'paypal', 'mastercard'))('a dispute at $gateway', (each) => {
  const { provider } = each;

  it('bars refunds while it is open, and allows them once it is won', async () => {
    const { reference, ship, webhooks, refund, problems, payment, givenBack } = await readyToShip(each);
    await ship();
    provider.dispute(reference, 'open');
    await webhooks();
    expect([await problems(), (await payment()).disputed]).toEqual([['payment-disputed'], 1600]);
    expect(await refund(100)).toBe('disputed');
    provider.dispute(reference, 'won');
    await webhooks();
    expect(await payment()).toMatchObject({ disputed: 0, chargedBack: 0 });
    await refund(100);
    expect(givenBack()).toEqual(['refund 100']);
  });

  it('that crosses a cancellation holds the refund back, and its end tells the owner what is owed', async () => {
    const { by, reference, givenBack, now } = await readyToShip(each);
    await staff.cancelOrder(shop.services, by);
    provider.dispute(reference, 'open');
    await shop.runJobs();
    provider.dispute(reference, 'won');
    await passTime(shop, DAY_IN_MINUTES + 1);
    expect([givenBack(), (await now()).attention]).toEqual([
      [],
      expect.stringContaining('still owed $16.00'),
    ]);
  });
});

// Stripe refuses any refund of a charge that has been charged back.
describe.each(only('paypal', 'mastercard'))('a dispute at $gateway', (each) => {
  const { provider } = each;

  it('that is lost in part leaves the rest to refund, once', async () => {
    const { reference, refund, givenBack, payment } = await readyToShip(each);
    provider.dispute(reference, 'lost', 1000);
    await refund(600);
    expect([await refund(600, 'again'), givenBack()]).toEqual(['fully-refunded', ['refund 600']]);
    expect(await payment()).toMatchObject({ refunded: 600, chargedBack: 1000 });
  });
});

describe.each(only('stripe'))('an order whose money has gone back, or may', (each) => {
  const provider = each.provider as StripeStandIn;

  it('has the same figures on every page, in the export and in the sales', async () => {
    const { order, reference, webhooks, page } = await readyToShip(each);
    provider.refundInDashboard(reference, 600);
    provider.dispute(reference, 'lost', 700);
    await webhooks();
    expect((await page()).$('#history').text()).toMatch(
      /Dispute over \$7.00 lost.*\$6.00 refunded outside the shop/s,
    );
    expect((await page('/refund')).text).toContain('Up to $3.00');
    expect((await page('/invoice')).text).toMatch(/Refunded on .*−\$6.00 Charged back−\$7.00/);
    expect((await shop.visitor().get(`/orders/${order.token}`)).text).toContain(
      'Refunded$6.00Charged back$7.00',
    );
    expect((await admin.get('/admin/orders')).text).toContain('$6.00 refunded$7.00 charged back');
    const rows = parse((await admin.get('/admin/orders/export.csv')).html, { bom: true, columns: true });
    expect(rows).toMatchObject([{ Captured: '16.00', Refunded: '6.00', 'Charged back': '7.00' }]);
    expect((await admin.get('/admin')).$('#sales .big-figure').first().text()).toBe('$3.00');
    expect(await subjects(BUYER, order)).toContain(`A refund for your order ${order.id}`);
  });

  it('is stopped at the last moment, for the supplier too, until the owner has dealt with it', async () => {
    const { order, reference, page, now } = await readyToShip(each);
    const screen = await admin.get('/admin/fulfilment');
    provider.dispute(reference, 'open');
    const refused = await admin.submit(screen, '[action$="/ship"]');
    expect(refused.$(`[data-order=${order.id}]`).text()).toContain('Do not ship this order yet');
    expect([refused.$('[action$="/ship"]').length, (await now()).status]).toEqual([0, 'awaiting_shipment']);
    expect((await page('/packing-slip')).text).toContain('Do not ship this order yet');

    const dealtWith = await admin.submit(await page(), '[action$="/dealt-with"]');
    await admin.submit(dealtWith, '#next');
    await shop.runJobs();
    expect((await now()).status).toBe('completed');
    expect(await subjects(SUPPLIER, order)).toContain(`Do not ship order ${order.id} yet`);
  });

  it('asks the supplier again once the owner lets it go', async () => {
    const { order, by, reference, webhooks } = await readyToShip(each);
    provider.refundInDashboard(reference, 100);
    await webhooks();
    await staff.dismissAttention(shop.services, by);
    await passTime(shop, 11);
    expect((await subjects(SUPPLIER, order)).slice(-2)).toEqual([
      `Do not ship order ${order.id} yet`,
      `Please ship order ${order.id}`,
    ]);
  });

  it('keeps a problem that came after the owner’s page was shown', async () => {
    const { reference, webhooks, page, problems } = await readyToShip(each);
    provider.refundInDashboard(reference, 100);
    await webhooks();
    const shown = await page();
    provider.dispute(reference, 'open');
    await webhooks();
    expect((await admin.submit(shown, '[action$="/dealt-with"]')).text).toContain(
      'Something else has come up',
    );
    expect(await problems()).toContain('payment-disputed');
  });

  it('shows staff a refund that they did not know of before it sends theirs', async () => {
    const { reference, refund, givenBack } = await readyToShip(each);
    provider.refundInDashboard(reference, 600);
    expect([await refund(600), givenBack()]).toEqual(['refunded-elsewhere', ['refund 600']]);
    await refund(600);
    expect(givenBack()).toEqual(['refund 600', 'refund 600']);
  });

  it('follows a pending refund from the dashboard, and never sends it itself', async () => {
    const { reference, webhooks, refund, refunds, givenBack } = await readyToShip(each);
    provider.refundInDashboard(reference, 600);
    provider.setLastRefund(reference, 'pending');
    await webhooks();
    expect(await refunds()).toEqual(['requested 600']);
    provider.setLastRefund(reference, 'succeeded');
    await webhooks();
    await refund(100);
    expect([await refunds(), givenBack()]).toEqual([
      ['done 600', 'done 100'],
      ['refund 600', 'refund 100'],
    ]);
  });

  it('is recorded once by readings that come together', async () => {
    const { reference, refunds, problems } = await readyToShip(each);
    provider.refundInDashboard(reference, 600);
    provider.dispute(reference, 'open', 1000);
    await Promise.all([1, 2, 3, 4].map(() => checkPayment(shop.services, reference)));
    expect([await refunds(), await problems()]).toEqual([
      ['done 600'],
      ['refunded-elsewhere', 'payment-disputed'],
    ]);
  });

  it('is watched though it was paid before the shop watched payments', async () => {
    const { reference, payment, problems } = await readyToShip(each);
    await updateAttempt(shop.db, (await payment()).id, { checkAt: null });
    provider.dispute(reference, 'open');
    await passTime(shop, 1);
    expect(await problems()).toEqual(['payment-disputed']);
  });

  it.each(['shipped', 'left for three months'])('is no longer asked about once it is %s', async (fate) => {
    const { ship } = await readyToShip(each);
    if (fate === 'shipped') await ship();
    await passTime(shop, fate === 'shipped' ? 11 : 91 * DAY_IN_MINUTES);
    const asked = provider.requests.length;
    await passTime(shop, 2 * DAY_IN_MINUTES);
    expect(provider.requests).toHaveLength(asked);
  });

  it('tells the owner when the provider stays silent, and can still be shipped', async () => {
    const { ship, problems } = await readyToShip(each);
    provider.faultFor = () => 'error';
    for (const minutes of [11, 7 * 60, 7 * 60]) await passTime(shop, minutes);
    expect([await problems(), await ship()]).toEqual([['payment-unread'], 'Marked as shipped.']);
  });

  it('is flagged once when its authorization is released in the dashboard', async () => {
    const { pay, by, reference, now } = await open(each);
    await pay();
    provider.lapse(reference);
    await passTime(shop, 11);
    expect((await now()).attention).toContain('released at the gateway');
    await staff.dismissAttention(shop.services, by);
    await passTime(shop, 11);
    expect((await now()).attention).toBeNull();
  });
});

describe.each(only('paypal'))('a capture that PayPal reverses', (each) => {
  it('is traced from its webhook, and counted as charged back', async () => {
    const { reference, webhooks, payment, problems } = await readyToShip(each);
    (each.provider as PayPalStandIn).reverse(reference);
    await webhooks();
    expect([(await payment()).chargedBack, await problems()]).toEqual([1600, ['payment-charged-back']]);
  });
});

describe.each(only('authorize-net'))('a capture that is voided in the Merchant Interface', (each) => {
  it('counts as refunded in full, so cancelling gives nothing more', async () => {
    const { order, pay, by, reference, webhooks, moved } = await open(each);
    await pay();
    await staff.confirmStock(shop.services, by);
    await shop.runJobs();
    each.provider.refundInDashboard(reference, 1600);
    await webhooks();
    await staff.cancelOrder(shop.services, by);
    await shop.runJobs();
    expect(await findRefunds(shop.db, order.id)).toMatchObject([{ status: 'done', amount: 1600 }]);
    expect(moved().slice(2)).toEqual(['refund 1600']);
  });
});
