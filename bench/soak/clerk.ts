import sql from 'sql-template-tag';
import { Visitor } from '../../test/support/visitor.js';
import { doubleClick, insist } from './patience.js';
import type { Site } from './site.js';
import { OWNER } from './stock.js';

const ORDERS_AT_ONCE = 4;

/** One order in twenty is cancelled while its money is held, and one after the money was taken. */
export function cancelledAt(orderId: number): string | undefined {
  return { 3: 'awaiting_stock', 13: 'awaiting_shipment' }[orderId % 20];
}

/** Confirms, ships and cancels orders in the admin, as fast as they come. */
export async function startClerk(site: Site): Promise<{ stop(): Promise<void> }> {
  const visitor = new Visitor(site.url);
  const form = await visitor.get('/admin/sign-in');
  await visitor.submit(form, 'main form', OWNER);
  const token = String(form.$('[name=_csrf]').val());
  let isWorking = true;

  function handle({ id, status }: { id: number; status: string }): Promise<unknown> {
    const next = status === 'awaiting_stock' ? 'confirm-stock' : 'ship';
    const action = cancelledAt(id) === status ? 'cancel' : next;
    const click = () =>
      visitor.agent.post(`/admin/orders/${id}/${action}`).type('form').send({ _csrf: token });
    return action === 'cancel' || id % 7 === 0 ? doubleClick(site, click) : insist(site, click);
  }

  async function work(): Promise<void> {
    const waiting = sql`
      SELECT id, status FROM orders
      WHERE status IN ('awaiting_stock', 'awaiting_shipment')
      ORDER BY id LIMIT ${ORDERS_AT_ONCE}`;
    while (isWorking) {
      const orders = await site.db.rows<{ id: number; status: string }>(waiting).catch(() => []);
      await Promise.all(orders.map(handle));
      await site.pause(orders.length === ORDERS_AT_ONCE ? 0 : 200);
    }
  }

  const working = work().catch((error) => site.stopping.abort(error));
  return {
    async stop(): Promise<void> {
      isWorking = false;
      await working;
    },
  };
}
