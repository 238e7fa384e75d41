import { describe, expect, it } from 'vitest';
import { PAYMENT_STAND_INS } from '../../stand-ins/payment-providers.js';
import type { PaymentStandIn } from '../../stand-ins/payment-stand-in.js';
import { FAULTS } from '../../stand-ins/stand-in.js';
import { money, Sale, useTill } from './till.js';

const HELD = ['hold 2550'];
const TAKEN = [...HELD, 'capture 2550'];

const WRONG_KEYS = {
  STRIPE_SECRET_KEY: 'sk_test_wrong-key',
  PAYPAL_CLIENT_SECRET: 'wrong-key',
  AUTHORIZE_NET_TRANSACTION_KEY: 'wrong-key-and-far-too-long',
  MASTERCARD_API_PASSWORD: 'wrong-key',
};

const WRONG_WEBHOOK_KEYS = {
  STRIPE_WEBHOOK_SECRET: 'whsec_other',
  PAYPAL_WEBHOOK_ID: 'OTHER',
  AUTHORIZE_NET_SIGNATURE_KEY: 'other',
  MASTERCARD_WEBHOOK_SECRET: 'other',
};

const declined = { status: 'declined', reason: expect.stringMatching(/\w+: \w+/) };
const done = { status: 'done' };

describe.each(Object.entries(PAYMENT_STAND_INS))('%s', (id, StandIn) => {
  const till = useTill<PaymentStandIn>(StandIn);

  describe('with its keys set', () => {
    it('is a sandbox gateway that connects without moving money', async () => {
      expect(till.gateway).toMatchObject({ id, mode: 'sandbox' });
      expect(await new Sale(till.gateway).testConnection()).toEqual({ status: 'connected' });
      expect(till.provider.ledger).toEqual([]);
    });

    it('counts an amount in the decimals that the attempt carries', async () => {
      const sale = new Sale(till.gateway);
      Object.assign(sale.attempt, { amount: 25_500, digits: 3 });
      await sale.start();
      till.provider.pay(sale.reference);
      expect(await sale.confirm()).toMatchObject({ status: 'authorized', amount: 25_500 });
      await sale.capture();
      till.provider.settle();
      await sale.refund(5500);
      expect(till.moved(sale)).toEqual(['hold 2550', 'capture 2550', 'refund 550']);
    });

    it('takes dollars, but neither nothing nor a currency that it lacks', () => {
      expect(till.gateway.accepts(money(2550, 'USD'))).toBe(true);
      expect(till.gateway.accepts(money(0, 'USD'))).toBe(false);
      expect(till.gateway.accepts(money(2550, 'KPW'))).toBe(false);
    });

    it('sends the shopper only to origins that it declares', async () => {
      const { launch } = await new Sale(till.gateway).start();
      const { origin } = new URL(launch.url ?? launch.action ?? launch.scripts[0]);
      expect(till.gateway.origins[launch.kind === 'script' ? 'script' : 'form']).toEqual([origin]);
    });

    it("fits a long shop name in any script into the provider's fields", async () => {
      const words = 'Шляпы 🎩\n'.repeat(80);
      const started = await new Sale(till.gateway).start({ shopName: words, description: words });
      expect(started.status).toBe('started');
    });
  });

  describe('with a wrong key', () => {
    it('fails the connection test and the start, without showing the key', async () => {
      const gateway = till.connect(WRONG_KEYS);
      const results = [await new Sale(gateway).testConnection(), await new Sale(gateway).start()];
      expect(results).toEqual([declined, declined]);
      expect(JSON.stringify(results)).not.toContain('wrong-key');
    });

    it('does not call a refund declined, since an earlier try may have worked', async () => {
      const sale = await till.settled();
      sale.gateway = till.connect(WRONG_KEYS);
      expect([(await sale.refund(500)).status, (await sale.confirm()).status]).toEqual([
        'unknown',
        'unknown',
      ]);
    });
  });

  describe('a page that nobody has paid', () => {
    it('is unpaid, and has nothing to capture, refund or release', async () => {
      const sale = await till.started();
      expect(await sale.confirm()).toEqual({ status: 'unpaid' });
      expect(await sale.capture()).toEqual(declined);
      expect(await sale.refund(2550)).toEqual(declined);
      expect(await sale.void()).toMatchObject(done);
      expect(till.moved(sale)).toEqual([]);
    });

    it("is not paid by another attempt's money", async () => {
      const sale = await till.started();
      await till.held();
      expect(await sale.confirm()).toEqual({ status: 'unpaid' });
    });

    it('is unpaid too when its start was never answered', async () => {
      expect(await new Sale(till.gateway).confirm()).toEqual({ status: 'unpaid' });
    });

    it('after a void, either refuses a late payment or shows it so that it can be released', async () => {
      const sale = await till.started();
      await sale.void();
      const paid = till.provider.pay(sale.reference);
      expect((await sale.confirm()).status).toBe(paid ? 'authorized' : 'closed');
      await sale.void();
      expect(till.moved(sale)).toEqual(paid ? [...HELD, 'release 2550'] : []);
    });
  });

  describe('a declined card', () => {
    it('is reported, and a second card on the same page then counts', async () => {
      const sale = await till.started();
      till.provider.pay(sale.reference, 'decline');
      expect(await sale.confirm()).toMatchObject(declined);
      till.provider.pay(sale.reference);
      expect((await sale.confirm()).status).toBe('authorized');
      expect(till.moved(sale)).toEqual(HELD);
    });
  });

  describe('a payment under review', () => {
    it('is pending, and cannot be captured yet', async () => {
      const sale = await till.started();
      till.provider.pay(sale.reference, 'review');
      expect([(await sale.confirm()).status, (await sale.capture()).status]).toEqual(['pending', 'pending']);
      expect(till.moved(sale)).toEqual([]);
    });
  });

  describe('a paid page', () => {
    it("reports the provider's own amount and reference, not those that the shop asks about", async () => {
      const sale = await till.paid();
      sale.attempt.amount = 9999;
      const payment = await sale.confirm();
      expect(payment).toMatchObject({
        status: 'authorized',
        reference: sale.reference,
        amount: 2550,
        currency: 'USD',
      });
      expect(payment.holdExpiresAt.getTime()).toBeGreaterThan(Date.now() + 2 * 86_400_000);
    });

    it('holds the money once when the return and the webhook race', async () => {
      const sale = await till.paid();
      const results = await Promise.all([sale.confirm(), sale.confirm(), sale.confirm()]);
      expect(results.map(({ status }) => status)).toEqual(['authorized', 'authorized', 'authorized']);
      expect(till.moved(sale)).toEqual(HELD);
    });
  });

  describe('a hold', () => {
    it('is captured once by three calls at the same time, and can then not be voided', async () => {
      const sale = await till.held();
      expect(await Promise.all([sale.capture(), sale.capture(), sale.capture()])).toMatchObject([
        done,
        done,
        done,
      ]);
      expect(await sale.confirm()).toMatchObject({ status: 'captured', amount: 2550, holdExpiresAt: null });
      expect(await sale.void()).toEqual(declined);
      expect(till.moved(sale)).toEqual(TAKEN);
    });

    it('is released by a void, and can then not be captured', async () => {
      const sale = await till.held();
      expect([await sale.void(), await sale.void()]).toMatchObject([done, done]);
      expect(await sale.confirm()).toEqual({ status: 'closed' });
      expect(await sale.capture()).toEqual(declined);
      expect(till.moved(sale)).toEqual([...HELD, 'release 2550']);
    });

    it('cannot be captured once it has lapsed, and needs no void', async () => {
      const sale = await till.held();
      till.provider.lapse(sale.reference);
      expect(await sale.capture()).toEqual(declined);
      expect(await sale.void()).toMatchObject(done);
    });

    it('outlives a declined capture, which can be tried again', async () => {
      const sale = await till.held();
      till.provider.declineNext();
      expect(await sale.capture()).toEqual(declined);
      expect(till.moved(sale)).toEqual(HELD);
      expect(await sale.capture()).toMatchObject(done);
    });
  });

  describe('a captured payment', () => {
    it('is refunded in equal parts under different keys, and never beyond the capture', async () => {
      const sale = await till.settled();
      expect([await sale.refund(1000, 'a'), await sale.refund(1000, 'b')]).toMatchObject([done, done]);
      expect(await sale.refund(551, 'c')).toEqual(declined);
      expect(await sale.refund(550, 'd')).toMatchObject(done);
      expect(till.moved(sale)).toEqual([...TAKEN, 'refund 1000', 'refund 1000', 'refund 550']);
    });

    it('is refunded in full straight away, once', async () => {
      const sale = await till.captured();
      expect([await sale.refund(2550), await sale.refund(2550)]).toMatchObject([done, done]);
      expect(till.moved(sale)).toEqual([...TAKEN, 'refund 2550']);
    });

    it('lists the shop’s own refunds by their keys and others without, the same each time', async () => {
      const [sale, other] = [await till.settled(), await till.settled()];
      await sale.refund(500, 'own');
      till.provider.refundInDashboard(sale.reference, 500);
      till.provider.refundInDashboard(other.reference, 300);
      till.provider.settle();
      const { refunds, disputes } = await sale.readBack({ own: 500 });
      expect([refunds, disputes]).toMatchObject([
        [
          { key: 'own', amount: 500, status: 'done' },
          { key: null, amount: 500, status: 'done' },
        ],
        [],
      ]);
      expect((await sale.readBack({ own: 500 })).refunds).toEqual(expect.arrayContaining(refunds));
    });

    it('reports a declined refund', async () => {
      const sale = await till.settled();
      till.provider.declineNext();
      expect(await sale.refund(500)).toEqual(declined);
      expect(till.moved(sale)).toEqual(TAKEN);
    });
  });

  describe.each(FAULTS)('a fault of the kind %s, at each request in turn,', (fault) => {
    const calls = [
      ['start', async () => new Sale(till.gateway), (sale: Sale) => sale.start(), 'started', []],
      ['confirm', till.paid, (sale: Sale) => sale.confirm(), 'authorized', HELD],
      ['capture', till.held, (sale: Sale) => sale.capture(), 'done', TAKEN],
      ['void', till.held, (sale: Sale) => sale.void(), 'done', [...HELD, 'release 2550']],
      ['refund', till.settled, (sale: Sale) => sale.refund(700), 'done', [...TAKEN, 'refund 700']],
      ['readBack', till.settled, (sale: Sale) => sale.readBack(), 'read', TAKEN],
    ] as const;

    it.each(calls)(
      'leaves %s unknown, and a retry days later takes effect once',
      async (_, prepare, call, status, ledger) => {
        for (let skip = 0; ; skip += 1) {
          const sale = await prepare();
          const before = till.provider.requests.length;
          till.provider.failNext(fault, skip);
          sale.gateway = till.connect({}, fault === 'timeout' ? 80 : undefined);
          const first = await call(sale);
          till.provider.recover();
          if (first.status === status) {
            expect(skip, 'no fault was injected').toBeGreaterThan(0);
            expect(till.provider.requests.length - before, 'a fault went unnoticed').toBeLessThanOrEqual(
              skip,
            );
            return;
          }
          expect(first.status).toBe('unknown');

          till.provider.forgetIdempotencyKeys();
          till.provider.settle();
          sale.gateway = till.gateway;
          expect((await call(sale)).status).toBe(status);
          expect(till.moved(sale)).toEqual(ledger);
          await till.close();
          await till.open();
        }
      },
    );
  });

  describe('a webhook', () => {
    it('names its attempt, under an id that is its own and stays the same when repeated', async () => {
      const sale = await till.captured();
      const read = () => Promise.all(till.provider.webhooks.map((webhook) => till.gateway.webhook(webhook)));
      const readings = await read();
      expect(readings.length).toBeGreaterThan(1);
      for (const reading of readings)
        expect(reading).toMatchObject({ status: 'verified', reference: sale.reference });
      expect(new Set(readings.map(({ eventId }) => eventId)).size).toBe(readings.length);
      expect(await read()).toEqual(readings);
    });

    it('is rejected without its proof, with proof meant for another shop, or with a broken body', async () => {
      await till.paid();
      const [{ body, headers }] = till.provider.webhooks;
      const readings = [
        await till.gateway.webhook({ body, headers: {} }),
        await till.connect(WRONG_WEBHOOK_KEYS).webhook({ body, headers }),
        await till.gateway.webhook({ body: body.subarray(0, -1), headers }),
        await till.gateway.webhook({ body: Buffer.alloc(0), headers }),
      ];
      expect(readings.map(({ status }) => status)).toEqual(['rejected', 'rejected', 'rejected', 'rejected']);
    });

    // Mastercard Gateway sends a shared secret in place of a signature.
    if (id === 'mastercard') return;

    it('is rejected when its bytes differ, though its JSON is the same', async () => {
      await till.paid();
      const [{ body, headers }] = till.provider.webhooks;
      const reprinted = Buffer.from(JSON.stringify(JSON.parse(body.toString())));
      expect((await till.gateway.webhook({ body: reprinted, headers })).status).toBe('rejected');
    });
  });
});
