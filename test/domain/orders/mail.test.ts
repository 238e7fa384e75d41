import { describe, expect, it } from 'vitest';
import { whyOutdated } from '../../../src/domain/orders/mail.js';
import type { Problem } from '../../../src/domain/orders/order.js';

describe('a supplier’s waiting mail about an order to ship', () => {
  it.each<[Problem['code'], string]>([
    ['payment-disputed', 'orders/wait-to-ship'],
    ['supplier-report', 'orders/ship'],
  ])('with the problem %s, is still true only if it is %s', (code, template) => {
    const order = { status: 'awaiting_shipment' as const, haltReason: null, problems: [{ code, text: '' }] };
    expect(['orders/ship', 'orders/wait-to-ship'].filter((each) => !whyOutdated(each, order))).toEqual([
      template,
    ]);
  });
});
