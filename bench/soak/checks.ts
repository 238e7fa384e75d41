import sql from 'sql-template-tag';
import type { LedgerEntry } from '../../test/stand-ins/payment-stand-in.js';
import type { Purchase } from './buyer.js';
import { cancelledAt } from './clerk.js';
import type { Site } from './site.js';
import { SUPPLIER } from './stock.js';

interface Order {
  id: number;
  email: string;
  status: string;
  total: number;
  wasPaid: boolean;
  trouble: string | null;
  references: string[];
  /** What the shop believes that it has taken and not given back. */
  kept: number;
}

const ENDINGS: Partial<Record<Purchase['conduct'], string>> = {
  'walks away': 'expired',
  withdraws: 'cancelled',
};

function loadOrders({ db }: Site): Promise<Order[]> {
  return db.rows(sql`
    SELECT o.id, email, o.status, total, paid_at IS NOT NULL AS was_paid,
           coalesce(halt_reason, attention, 'work due at ' || due_at) AS trouble,
           array_agg(reference) AS references, coalesce(sum(captured - refunded), 0)::bigint AS kept
    FROM orders o
    LEFT JOIN payment_attempts a ON a.order_id = o.id
    GROUP BY o.id
    ORDER BY o.id`);
}

function lostOrders(orders: Order[], purchases: Purchase[]): string[] {
  const unknown = orders.filter((order) => !purchases.some(({ email }) => email === order.email));
  return [
    ...unknown.map(({ id }) => `Order ${id} exists, but its buyer was turned away`),
    ...purchases.flatMap(({ email, conduct }) => {
      const own = orders.filter((order) => order.email === email);
      const [order] = own;
      if (!order || own.length > 1) return `${email} has ${own.length} orders`;
      const ending = ENDINGS[conduct] ?? (cancelledAt(order.id) ? 'cancelled' : 'completed');
      return order.status === ending ? [] : `Order ${order.id}, whose buyer ${conduct}, is ${order.status}`;
    }),
  ];
}

function wrongCharges(orders: Order[], ledger: LedgerEntry[]): string[] {
  const known = new Set(orders.flatMap(({ references }) => references));
  const strays = ledger.filter(({ reference }) => !known.has(reference));
  return [
    ...strays.map(({ kind, reference }) => `The gateway has a ${kind} for ${reference}, which no order has`),
    ...orders.flatMap(({ id, status, total, wasPaid, references, kept }) => {
      const moved = ledger.filter(({ reference }) => references.includes(reference));
      const ifCancelled = cancelledAt(id) === 'awaiting_stock' ? ['release'] : ['capture', 'refund'];
      const due = wasPaid ? ['hold', ...(status === 'completed' ? ['capture'] : ifCancelled)] : [];
      const seen = moved.map(({ kind, amount }) => `${kind} ${amount}`).join(', ');
      const isRight = seen === due.map((kind) => `${kind} ${total}`).join(', ');
      if (isRight && kept === (status === 'completed' ? total : 0)) return [];
      return `Order ${id} of ${total} is ${status} with ${kept} kept, and the gateway has: ${seen || 'nothing'}`;
    }),
  ];
}

async function wrongStock({ db, catalog }: Site): Promise<string[]> {
  const variants = await db.rows<{ id: number; stock: number; sold: number }>(sql`
    SELECT id, stock,
           (SELECT coalesce(sum(quantity), 0) FROM order_lines JOIN orders o ON o.id = order_id
            WHERE variant_id = v.id AND status NOT IN ('cancelled', 'expired')) AS sold
    FROM variants v`);
  return [...catalog.plenty, ...catalog.scarce].flatMap(({ slug, variantId, stock }) => {
    const now = variants.find(({ id }) => id === variantId);
    if (now && now.stock >= 0 && now.stock + now.sold === stock) return [];
    return `${slug} began with ${stock}, sold ${now?.sold} and has ${now?.stock}`;
  });
}

async function stuckWork({ db }: Site, orders: Order[]): Promise<string[]> {
  const failed = await db.rows<{ task: string; error: string }>(sql`
    SELECT task_identifier AS task, last_error AS error FROM graphile_worker.jobs
    WHERE attempts >= max_attempts AND locked_at IS NULL`);
  return [
    ...orders
      .filter(({ status, trouble }) => trouble || !['completed', 'cancelled', 'expired'].includes(status))
      .map(({ id, status, trouble }) => `Order ${id} is ${status}${trouble ? `: ${trouble}` : ''}`),
    ...failed.map(({ task, error }) => `The job ${task} failed for good: ${error}`),
  ];
}

function mailDue({ id, email, status, wasPaid }: Order): [to: string, subject: string][] {
  const mail: [boolean, string, string][] = [
    [wasPaid, email, `We have received your order ${id}`],
    [wasPaid, SUPPLIER, `Please check the stock for order ${id}`],
    [status === 'completed', SUPPLIER, `Please ship order ${id}`],
    [status === 'completed', email, `Your order ${id} is on its way`],
    [wasPaid && status === 'cancelled', email, `Your order ${id} has been cancelled`],
    [wasPaid && status === 'cancelled', SUPPLIER, `Do not ship order ${id}`],
  ];
  return mail.filter(([isDue]) => isDue).map(([, to, subject]) => [to, subject]);
}

/** A crash just after sending repeats a message under the same Message-ID. Two ids mean that it was written twice. */
async function wrongMail({ db, smtp, count }: Site, orders: Order[]): Promise<string[]> {
  const dropped = await db.rows<{ subject: string }>(
    sql`SELECT subject FROM outbox WHERE status = 'dropped'`,
  );
  count('requests dropped as outdated', dropped.length);
  const distinct = [...new Map(smtp.received.map((mail) => [mail.headers['message-id'], mail])).values()];
  count('mails received', distinct.length);
  count('mails received again after a crash', smtp.received.length - distinct.length);
  return orders.flatMap(mailDue).flatMap(([to, subject]) => {
    const { length } = distinct.filter((mail) => mail.subject === subject && mail.to.includes(to));
    // Only a request to the supplier may be overtaken by the order.
    const isOutdated = subject.startsWith('Please') && dropped.some((mail) => mail.subject === subject);
    return length === 1 || (length === 0 && isOutdated) ? [] : `${to} got “${subject}” ${length} times`;
  });
}

/** Each promise, with its breaches. Money is checked against the gateway's ledger, and mail at the mail server. */
export async function audit(site: Site, purchases: Purchase[]): Promise<Record<string, string[]>> {
  const orders = await loadOrders(site);
  for (const { status } of orders) site.count(`orders ${status}`);
  return {
    'no acknowledged order lost or doubled': lostOrders(orders, purchases),
    'none charged twice or wrongly': wrongCharges(orders, site.stripe.ledger),
    'no stock oversold or leaked': await wrongStock(site),
    'no order stuck': await stuckWork(site, orders),
    'no mail missing or written twice': await wrongMail(site, orders),
    'no error page, crash or misuse of the gateway': [...site.incidents, ...site.stripe.violations],
  };
}
