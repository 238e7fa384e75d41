import type { Db } from '../../db/database.js';
import { sum } from '../../domain/checkout.js';
import { type BuyersOrder, forBuyer, type Order, type OrderLine } from '../../domain/orders/order.js';
import { BANK_TRANSFER, type PaymentAttempt } from '../../domain/payments/attempt.js';
import { findCustomerOrders } from '../../repositories/orders/customer-orders.js';
import { findOrderLines } from '../../repositories/orders/orders.js';
import { findAttempts } from '../../repositories/payments/attempts.js';
import { findRefunds } from '../../repositories/payments/refunds.js';

export type PaymentStanding = 'paid' | 'unpaid' | 'declined' | 'checking' | 'in-review' | 'transfer';

export interface BuyerView {
  order: BuyersOrder;
  lines: OrderLine[];
  payment: {
    standing: PaymentStanding;
    gateway: string;
    label: string;
    refunded: number;
    chargedBack: number;
  };
}

function standingOf(attempt: PaymentAttempt | undefined): PaymentStanding {
  if (attempt?.accepted) return 'paid';
  if (attempt?.status === 'pending') return attempt.gateway === BANK_TRANSFER ? 'transfer' : 'in-review';
  if (attempt?.unanswered) return 'checking';
  return attempt?.status === 'declined' ? 'declined' : 'unpaid';
}

export async function buyerView(db: Db, order: Order): Promise<BuyerView> {
  const attempts = await findAttempts(db, order.id);
  const attempt =
    attempts.find(({ accepted }) => accepted) ??
    attempts.findLast(({ status }) => status === 'pending') ??
    attempts.at(-1);
  const refunds = attempt?.refunded ? await findRefunds(db, order.id) : [];
  const made = refunds.filter(({ attemptId, status }) => attemptId === attempt?.id && status === 'done');
  return {
    order: forBuyer(order),
    lines: await findOrderLines(db, order.id),
    payment: {
      standing: standingOf(attempt),
      gateway: attempt?.gateway ?? '',
      label: attempt?.label ?? '',
      refunded: sum(made.map(({ amount }) => amount)),
      chargedBack: attempt?.chargedBack ?? 0,
    },
  };
}

/** For "download my data". Amounts are in minor units of each order's currency. */
export async function customerOrderData(db: Db, customerId: number): Promise<object[]> {
  const data: object[] = [];
  for (const stored of await findCustomerOrders(db, customerId, { limit: null, offset: 0 })) {
    const { order, lines, payment } = await buyerView(db, stored);
    data.push({
      ...order,
      paidWith: payment.standing === 'paid' ? payment.label : null,
      refunded: payment.refunded,
      chargedBack: payment.chargedBack,
      lines: lines.map(({ name, options, sku, unitPrice, quantity }) => ({
        name,
        options,
        sku,
        unitPrice,
        quantity,
      })),
    });
  }
  return data;
}
