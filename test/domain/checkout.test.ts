import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { computeTotals, spread, sum, WHOLE_RATE } from '../../src/domain/checkout.js';
import { fromDecimal, toDecimal } from '../../src/platform/money.js';

const percent = (value: number) => ({ kind: 'percentage' as const, value: value * 10_000 });
const added = (rate: number) => ({ rate, included: false, onShipping: false });
const one = (unitPrice: number, quantity = 1) => [{ unitPrice, quantity }];

describe('a discount', () => {
  it('of 10% on 5 × 14.49 leaves parts that add up', () => {
    expect(computeTotals({ lines: one(1449, 5), discount: percent(10) })).toMatchObject({
      goods: 7245,
      discount: 725,
      total: 6520,
    });
  });

  it('comes off before tax', () => {
    expect(computeTotals({ lines: one(5186), discount: percent(40), tax: added(82_500) })).toMatchObject({
      discount: 2074,
      tax: 257,
      total: 3369,
    });
  });

  it('rounds the line and not each unit', () => {
    expect(computeTotals({ lines: one(4, 1000), discount: percent(10) }).discount).toBe(400);
  });

  it('larger than the goods leaves the shipping to pay', () => {
    const discount = { kind: 'amount' as const, value: 5000 };
    expect(computeTotals({ lines: one(1200), discount, shipping: 500 }).total).toBe(500);
  });

  it('of free shipping also removes the tax on shipping', () => {
    const tax = { ...added(100_000), onShipping: true };
    const order = { lines: one(1000), shipping: 500, tax };
    expect(computeTotals(order)).toMatchObject({ tax: 150, shippingTax: 50, total: 1650 });
    expect(computeTotals({ ...order, discount: { kind: 'free_shipping', value: 0 } }).total).toBe(1100);
  });
});

describe('prices that include tax', () => {
  it('show the tax without adding it', () => {
    const tax = { rate: 200_000, included: true, onShipping: true };
    expect(computeTotals({ lines: one(1200), shipping: 600, tax })).toMatchObject({ tax: 300, total: 1800 });
  });
});

describe('spreading an amount', () => {
  it('gives indivisible units to the largest remainders', () => {
    expect(spread(100, [1, 1, 1])).toEqual([34, 33, 33]);
    expect(spread(1, [0, 2, 3])).toEqual([0, 0, 1]);
  });

  it('gives nothing to lines that are all free', () => {
    expect(spread(0, [0, 0])).toEqual([0, 0]);
  });
});

describe.each([0, 2, 3])('any order in a currency with %i decimals', (digits) => {
  const amount = fc.integer({ min: 0, max: 100_000 * 10 ** digits });
  const rate = fc.integer({ min: 0, max: WHOLE_RATE });
  const orders = fc.record({
    lines: fc.array(fc.record({ unitPrice: amount, quantity: fc.integer({ min: 1, max: 999 }) })),
    discount: fc.oneof(
      fc.constant(undefined),
      fc.record({ kind: fc.constant('percentage' as const), value: rate }),
      fc.record({ kind: fc.constantFrom('amount' as const, 'free_shipping' as const), value: amount }),
    ),
    shipping: amount,
    tax: fc.record({ rate, included: fc.boolean(), onShipping: fc.boolean() }),
  });
  const shown = (value: number) => fromDecimal(toDecimal(value, digits), digits) ?? Number.NaN;

  it('has parts that add up as they are shown', () => {
    fc.assert(
      fc.property(orders, (order) => {
        const { lines, goods, discount, shipping, shippingTax, tax, total } = computeTotals(order);
        const addedTax = order.tax.included ? 0 : shown(tax);
        expect(shown(goods) - shown(discount) + shown(shipping) + addedTax).toBe(shown(total));
        expect(sum(lines.map((line) => line.amount))).toBe(goods);
        expect(sum(lines.map((line) => line.discount))).toBe(discount);
        expect(sum(lines.map((line) => line.tax)) + shippingTax).toBe(tax);
        for (const line of lines) expect(line.discount).toBeLessThanOrEqual(line.amount);
      }),
      { seed: 5 },
    );
  });

  it('is taxed to within half a unit', () => {
    fc.assert(
      fc.property(orders, (order) => {
        const { goods, discount, shipping, tax } = computeTotals(order);
        const { rate, included, onShipping } = order.tax;
        const base = goods - discount + (onShipping ? shipping : 0);
        const exact = (base * rate) / (WHOLE_RATE + (included ? rate : 0));
        expect(Math.abs(tax - exact)).toBeLessThan(0.501);
      }),
      { seed: 5 },
    );
  });
});
