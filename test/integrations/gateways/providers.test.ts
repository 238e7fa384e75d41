import { describe, expect, it } from 'vitest';
import { AuthorizeNetStandIn } from '../../stand-ins/authorize-net.js';
import { MastercardStandIn } from '../../stand-ins/mastercard.js';
import { minorUnits } from '../../stand-ins/payment-stand-in.js';
import { PayPalStandIn } from '../../stand-ins/paypal.js';
import {
  authorizeNetProblems,
  hasProviderSchemas,
  payPalProblems,
} from '../../stand-ins/provider-schemas.js';
import { StripeStandIn, stripeSignature } from '../../stand-ins/stripe.js';
import { money, Sale, useTill } from './till.js';

describe('Stripe', () => {
  const till = useTill(StripeStandIn);

  it.each([
    ['JPY', 5000, 5000],
    ['ISK', 5000, 500_000],
    ['UGX', 5000, 500_000],
    ['KWD', 5120, 5120],
  ])("counts %s in Stripe's units, and reports it in the shop's", async (currency, amount, units) => {
    const sale = await till.held(amount, currency);
    expect(till.provider.payment(sale.reference).units).toBe(units);
    expect(await sale.confirm()).toMatchObject({ amount, currency });
  });

  it('is not offered below its minimum, above its maximum, or for a fraction that it cannot charge', () => {
    const { accepts } = till.gateway;
    expect([accepts(money(49, 'USD')), accepts(money(50, 'USD')), accepts(money(30, 'GBP'))]).toEqual([
      false,
      true,
      true,
    ]);
    expect([accepts(money(100_000_000, 'USD')), accepts(money(5125, 'KWD'))]).toEqual([false, false]);
  });

  it.each(['IDR', 'COP', 'INR'])(
    'is offered for two million %s, which is past its usual eight digits',
    (currency) => {
      expect(till.gateway.accepts(money(minorUnits('2000000', currency), currency))).toBe(true);
    },
  );

  it.each([1, 60 * 24 * 7])('opens a page for an order that expires in %i minutes', async (minutes) => {
    const expiresAt = new Date(Date.now() + minutes * 60_000);
    expect((await new Sale(till.gateway).start({ expiresAt })).status).toBe('started');
  });

  it('tests the connection by opening a page and closing it, so an account that opens none fails', async () => {
    const trial = new Sale(till.gateway);
    expect(await trial.testConnection()).toEqual({ status: 'connected' });
    expect(till.provider.payment(trial.reference).state).toBe('expired');
    till.provider.activated = false;
    expect((await new Sale(till.gateway).testConnection()).reason).toContain('cannot currently make charges');
  });

  it('reports a dispute in the shop’s units', async () => {
    const sale = await till.captured(5000, 'ISK');
    till.provider.dispute(sale.reference, 'lost', 2000);
    expect((await sale.readBack()).disputes).toMatchObject([
      { status: 'lost', amount: 2000, chargedBack: 2000 },
    ]);
  });

  it('gives the same page to a repeated start', async () => {
    const sale = new Sale(till.gateway);
    expect(await sale.start()).toEqual(await sale.start());
  });

  it('releases a hold that arrives while the page is being closed', async () => {
    const sale = await till.started();
    till.provider.faultFor = ({ path }) =>
      void (path.endsWith('/expire') && till.provider.pay(sale.reference));
    expect([(await sale.void()).status, (await sale.void()).status]).toEqual(['unknown', 'done']);
    expect(till.moved(sale)).toEqual(['hold 2550', 'release 2550']);
  });

  it('rejects an event signed more than five minutes ago, and passes over one about something else', async () => {
    const text = '{"id":"evt_1","data":{"object":{}}}';
    const signed = (time: Date) =>
      till.gateway.webhook({ body: Buffer.from(text), headers: stripeSignature(text, time) });
    expect((await signed(new Date(Date.now() - 360_000))).status).toBe('rejected');
    expect(await signed(new Date())).toEqual({ status: 'verified', eventId: 'evt_1', reference: null });
  });
});

describe('PayPal', () => {
  const till = useTill(PayPalStandIn);
  const grants = () => till.provider.requests.filter(({ path }) => path.endsWith('/token')).length;

  it('keeps its token, and replaces one that was revoked', async () => {
    const sale = await till.held();
    expect(grants()).toBe(1);
    till.provider.revokeTokens();
    expect((await sale.capture()).status).toBe('done');
    expect(grants()).toBe(2);
  });

  it('takes whole Taiwan dollars only', async () => {
    expect(till.gateway.accepts(money(50_050, 'TWD'))).toBe(false);
    expect(till.moved(await till.held(50_000, 'TWD'))).toEqual(['hold 50000']);
  });

  it('calls a forgotten order closed, unless money was held on it', async () => {
    const [unpaid, held] = [await till.started(), await till.held()];
    for (const sale of [unpaid, held]) till.provider.forget(sale.reference);
    expect([(await unpaid.confirm()).status, (await held.confirm()).status]).toEqual(['closed', 'unknown']);
  });

  it('asks for an event again when it cannot be verified just now', async () => {
    await till.paid();
    till.provider.failNext('error');
    expect((await till.gateway.webhook(till.provider.webhooks[0])).status).toBe('unknown');
  });

  it('counts the money of a lost dispute once when it is also listed as a refund', async () => {
    till.provider.listsLossAsRefund = true;
    const sale = await till.captured();
    till.provider.dispute(sale.reference, 'lost', 1000);
    expect(await sale.readBack()).toMatchObject({
      refunds: [{ key: null, amount: 1000 }],
      disputes: [{ status: 'lost', amount: 1000, chargedBack: 0 }],
    });
  });

  it('follows a dispute on the capture when the app may not read disputes, and says so in the test', async () => {
    till.provider.disputesAllowed = false;
    const sale = await till.captured();
    for (const status of ['open', 'won'] as const) {
      till.provider.dispute(sale.reference, status);
      expect((await sale.readBack()).disputes).toMatchObject([{ status, amount: 2550 }]);
    }
    expect((await sale.testConnection()).reason).toContain('may not read disputes');
  });

  it('names a wrong webhook id in the connection test', async () => {
    const { reason } = await new Sale(till.connect({ PAYPAL_WEBHOOK_ID: 'OTHER' })).testConnection();
    expect(reason).toContain('PAYPAL_WEBHOOK_ID');
  });
});

describe('Authorize.net', () => {
  const till = useTill(AuthorizeNetStandIn);

  it('keeps a partial refund pending until the settlement', async () => {
    const sale = await till.captured();
    expect((await sale.refund(500)).status).toBe('pending');
    till.provider.settle();
    expect((await sale.refund(500)).status).toBe('done');
    expect(till.moved(sale)).toEqual(['hold 2550', 'capture 2550', 'refund 500']);
  });

  it.each([
    ['capture', 'capture 2550'],
    ['void', 'release 2550'],
  ] as const)('releases the hold from a second tab on %s', async (call, last) => {
    const sale = await till.held();
    till.provider.pay(sale.reference);
    await sale[call]();
    expect(till.moved(sale)).toEqual(['hold 2550', 'hold 2550', 'release 2550', last]);
  });

  it('finds a payment behind more than a page of newer transactions', async () => {
    const [sale, busy] = [await till.paid(), await till.started()];
    for (let count = 0; count < 1200; count += 1) till.provider.pay(busy.reference, 'decline');
    expect((await sale.confirm()).status).toBe('authorized');
  });

  it('finds a refund whose reply was lost two months ago', async () => {
    const sale = await till.settled();
    const references = { ...sale.attempt.references };
    await sale.refund(500);
    sale.attempt.references = references;
    till.provider.settle();
    sale.attempt.startedAt = new Date(Date.now() - 65 * 86_400_000);
    expect((await sale.refund(500)).status).toBe('done');
    expect(till.moved(sale)).toEqual(['hold 2550', 'capture 2550', 'refund 500']);
  });

  it.each(['own', 'original', 'none'] as const)(
    'makes each of two equal refunds once after a lost reply, when a refund’s invoice number is: %s',
    async (refundInvoice) => {
      till.provider.refundInvoice = refundInvoice;
      const [sale, other] = [await till.settled(), await till.settled()];
      await other.refund(500);
      await sale.refund(500, 'first');
      till.provider.faultFor = ({ text }) => (text.includes('refundTransaction') ? 'lost-reply' : undefined);
      expect((await sale.refund(500, 'second')).status).toBe('unknown');
      till.provider.recover();
      for (const key of ['second', 'first', 'second'])
        expect((await sale.refund(500, key)).status).toBe('done');
      expect(till.moved(sale).slice(2)).toEqual(['refund 500', 'refund 500']);
    },
  );

  it('asks for the billing address on its page', async () => {
    await till.started();
    const { setting } = JSON.parse(till.provider.requests.at(-1)?.text ?? '').getHostedPaymentPageRequest
      .hostedPaymentSettings;
    expect(setting).toContainEqual({
      settingName: 'hostedPaymentBillingAddressOptions',
      settingValue: '{"show":true,"required":true}',
    });
  });

  it('does not take an equal refund that was made by hand, and read back, for its own', async () => {
    till.provider.refundInvoice = 'original';
    const sale = await till.settled();
    till.provider.refundInDashboard(sale.reference, 500);
    await sale.readBack();
    await sale.refund(500);
    expect(till.moved(sale).slice(2)).toEqual(['refund 500', 'refund 500']);
  });

  it.each(['original', 'none'] as const)(
    'reads back a refund whose reply was lost as its own, under the invoice number: %s',
    async (refundInvoice) => {
      till.provider.refundInvoice = refundInvoice;
      const sale = await till.settled();
      till.provider.faultFor = ({ text }) => (text.includes('refundTransaction') ? 'lost-reply' : undefined);
      await sale.refund(500, 'own');
      expect((await sale.readBack({ own: 500 })).refunds).toMatchObject([{ key: 'own' }]);
    },
  );

  it('opens no page on an account in another currency', async () => {
    till.provider.account.currency = 'CAD';
    expect((await new Sale(till.gateway).start()).reason).toContain('takes CAD, not USD');
  });

  it.each([
    [{ testMode: true }, 'Test Mode'],
    [{ detailsApi: false }, 'Transaction Details API'],
  ])('fails the connection test on an account with %o', async (change, words) => {
    Object.assign(till.provider.account, change);
    expect(await new Sale(till.gateway).testConnection()).toEqual({
      status: 'declined',
      reason: expect.stringContaining(words),
    });
  });
});

describe('Mastercard Gateway', () => {
  const till = useTill(MastercardStandIn);

  it('does not take a request that a firewall rejected for an order that nobody has paid', async () => {
    const sale = await till.paid();
    till.provider.firewalled = true;
    expect([(await sale.confirm()).status, (await sale.void()).status]).toEqual(['unknown', 'unknown']);
  });

  it('keeps an authorized payment pending until its risk review accepts it', async () => {
    const sale = await till.paid();
    till.provider.review(sale.reference, 'PENDING');
    expect([(await sale.confirm()).status, (await sale.capture()).status]).toEqual(['pending', 'pending']);
    till.provider.review(sale.reference, 'ACCEPTED');
    expect([(await sale.confirm()).status, (await sale.capture()).status]).toEqual(['authorized', 'done']);
  });

  it('declines a payment that its risk review rejects, and can release its money', async () => {
    const sale = await till.paid();
    till.provider.review(sale.reference, 'REJECTED');
    expect([(await sale.confirm()).status, (await sale.capture()).status]).toEqual(['declined', 'declined']);
    await sale.void();
    expect(till.moved(sale)).toEqual(['hold 2550', 'release 2550']);
  });

  it.each(['JPY', 'KWD'])('moves %s to the last minor unit', async (currency) => {
    const sale = await till.captured(12_345, currency);
    await sale.refund(1);
    expect(await sale.confirm()).toMatchObject({ amount: 12_345, currency });
    expect(till.moved(sale)).toEqual(['hold 12345', 'capture 12345', 'refund 1']);
  });
});

if (!hasProviderSchemas)
  process.stderr.write("Skipping checks against providers' schemas: SHARED_DIR is unset.\n");

describe.skipIf(!hasProviderSchemas)("a request that breaks a provider's schema", () => {
  it("is noticed by PayPal's stand-in", () => {
    const order = {
      intent: 'AUTHORIZE',
      purchase_units: [{ amount: { currency_code: 'USD', value: 25.5 } }],
    };
    expect(payPalProblems('checkout_orders_v2', 'order_request', order)).toEqual([
      expect.stringContaining('value'),
    ]);
  });

  it("is noticed by Authorize.net's stand-in", () => {
    const request = { order: { invoiceNumber: 'x'.repeat(21) }, amount: '1.00' };
    expect(authorizeNetProblems('transactionRequestType', request)).toEqual([
      'invoiceNumber is longer than 20',
      'transactionRequestType has no amount at this place',
    ]);
  });
});
