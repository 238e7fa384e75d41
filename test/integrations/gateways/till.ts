import { afterEach, beforeEach, expect } from 'vitest';
import { usualDigits } from '../../../src/domain/settings/currencies.js';
import type { Attempt, Checkout, Gateway } from '../../../src/integrations/gateways/gateway.js';
import { configuredGateways } from '../../../src/integrations/gateways/index.js';
import { newAttemptReference } from '../../../src/integrations/gateways/references.js';
import type { PaymentStandIn } from '../../stand-ins/payment-stand-in.js';

const CHECKOUT: Checkout = {
  shopName: 'Hats & <Co>',
  description: 'Order 1042',
  email: 'shopper@example.com',
  returnUrl: 'https://shop.example/checkout/return',
  cancelUrl: 'https://shop.example/checkout/cancel',
  webhookUrl: 'https://shop.example/webhooks/gateway',
  expiresAt: new Date(Date.now() + 1_800_000),
};

export function money(amount: number, currency: string) {
  return { amount, currency, digits: usualDigits(currency) };
}

/** Plays the shop for one attempt: stores the references that calls return, and repeats keys unchanged. */
export class Sale {
  readonly attempt: Attempt;
  readonly reference = newAttemptReference();

  constructor(
    public gateway: Gateway,
    amount = 2550,
    currency = 'USD',
  ) {
    this.attempt = {
      reference: this.reference,
      ...money(amount, currency),
      startedAt: new Date(),
      references: {},
    };
  }

  private async stored<Result extends object>(call: Promise<Result>) {
    const result = await call;
    if ('references' in result) Object.assign(this.attempt.references, result.references);
    return result;
  }

  private operation = (key: string) => ({ key, requestedAt: this.attempt.startedAt });

  start = (checkout: Partial<Checkout> = {}) =>
    this.stored(this.gateway.start(this.attempt, { ...CHECKOUT, ...checkout }));
  testConnection = () => this.gateway.testConnection(this.attempt, CHECKOUT);
  readBack = (own: Record<string, number> = {}) =>
    this.stored(
      this.gateway.readBack(
        this.attempt,
        Object.entries(own).map(([key, amount]) => ({ ...this.operation(key), amount, settled: false })),
      ),
    );
  confirm = () => this.stored(this.gateway.confirm(this.attempt));
  capture = () => this.stored(this.gateway.capture(this.attempt, this.operation('capture')));
  void = () => this.stored(this.gateway.void(this.attempt, this.operation('void')));
  refund = (amount: number, key = 'refund-1') =>
    this.stored(this.gateway.refund(this.attempt, amount, this.operation(key)));
}

/** Gives each test a fresh stand-in with a gateway on it, and fails the test if a request broke its rules. */
export function useTill<Provider extends PaymentStandIn>(StandIn: new () => Provider) {
  const till = {
    provider: undefined as unknown as Provider,
    gateway: undefined as unknown as Gateway,

    async open() {
      till.provider = await new StandIn().listen();
      till.gateway = till.connect();
    },

    async close() {
      await till.provider.close();
      expect(till.provider.violations).toEqual([]);
    },

    connect(changes: Record<string, string> = {}, timeoutMs = 30_000) {
      return configuredGateways({ ...till.provider.environment, ...changes }, { timeoutMs }).gateways[0];
    },

    async started(amount?: number, currency?: string) {
      const sale = new Sale(till.gateway, amount, currency);
      expect(await sale.start()).toMatchObject({ status: 'started' });
      return sale;
    },

    async paid(amount?: number, currency?: string) {
      const sale = await till.started(amount, currency);
      till.provider.pay(sale.reference);
      return sale;
    },

    async held(amount?: number, currency?: string) {
      const sale = await till.paid(amount, currency);
      expect(await sale.confirm()).toMatchObject({ status: 'authorized' });
      return sale;
    },

    async captured(amount?: number, currency?: string) {
      const sale = await till.held(amount, currency);
      expect(await sale.capture()).toMatchObject({ status: 'done' });
      return sale;
    },

    async settled(amount?: number, currency?: string) {
      const sale = await till.captured(amount, currency);
      till.provider.settle();
      return sale;
    },

    moved: (sale: Sale) => till.provider.moved(sale.reference),
  };

  beforeEach(till.open);
  afterEach(till.close);
  return till;
}
