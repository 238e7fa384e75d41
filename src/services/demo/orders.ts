import type { Db } from '../../db/database.js';
import { computeTotals } from '../../domain/checkout.js';
import type { Address } from '../../domain/customers/address.js';
import type { Happening } from '../../domain/events.js';
import { type Step, TRANSITIONS } from '../../domain/orders/transitions.js';
import { shopSettings } from '../../domain/settings/shop.js';
import { type ShippingRegion, shippingRegionOf } from '../../domain/shipping/regions.js';
import { testGateway } from '../../integrations/gateways/offline.js';
import { newAttemptReference } from '../../integrations/gateways/references.js';
import type { Clock } from '../../platform/clock.js';
import { DAY, fromNow, HOUR } from '../../platform/clock.js';
import {
  deleteOrders,
  findSampleItems,
  insertSampleOrders,
  lockSampleOrders,
  type SampleItem,
  type SampleOrder,
} from '../../repositories/demo/orders.js';
import { countSales } from '../../repositories/reports/sales-totals.js';
import { loadShippingRegions } from '../../repositories/shipping.js';
import { releaseReservation } from '../orders/reservations.js';

const COUNT = 40;
const SPAN = 59 * DAY;
const STEPS: Happening<Step>[] = [
  { name: 'order.paid', data: { late: false, needsStockCheck: true } },
  { name: 'order.stock-confirmed', data: { automatic: false } },
  { name: 'order.ready-to-ship', data: { collect: false } },
  { name: 'order.shipped', data: { trackingNumber: '' } },
];
const { currency } = shopSettings.schema.parse({});

const TOWNS: Pick<Address, 'city' | 'region' | 'postcode' | 'country'>[] = [
  { city: 'New York', region: 'NY', postcode: '10036', country: 'US' },
  { city: 'London', region: '', postcode: 'WC2E 9DD', country: 'GB' },
  { city: 'Chicago', region: 'IL', postcode: '60601', country: 'US' },
  { city: 'Toronto', region: 'ON', postcode: 'M5V 1J2', country: 'CA' },
  { city: 'Sydney', region: 'NSW', postcode: '2000', country: 'AU' },
];

/** Steps of the golden ratio scatter evenly over 0 to 1, and alike in every demo. */
function scatter(turn: number): number {
  return (turn * 0.618_034) % 1;
}

/** A few favourites recur, each with its neighbours in the catalogue, so that some are often bought together. */
function basketOf(turn: number, items: SampleItem[]): (SampleItem & { quantity: number })[] {
  const favourite = Math.floor((Math.floor(scatter(turn) ** 1.5 * 12) * items.length) / 12);
  const chosen = [
    favourite,
    ...(turn % 4 ? [favourite + 1] : []),
    ...(turn % 3 ? [] : [favourite + 2 + (turn % 2)]),
  ];
  return items
    .filter((_, place) => chosen.includes(place))
    .map((item, place) => ({ ...item, quantity: (turn + place) % 7 ? 1 : 2 }));
}

/** The latest are left waiting, for a visitor to confirm and ship. */
function stepsTaken(turn: number): Happening<Step>[] {
  const later = COUNT - turn;
  return STEPS.slice(0, later < 2 ? 1 : later < 4 ? 3 : 4);
}

function sampleOrder(
  clock: Clock,
  turn: number,
  items: SampleItem[],
  regions: ShippingRegion[],
): SampleOrder[] {
  const town = TOWNS[turn % TOWNS.length];
  const region = town && shippingRegionOf(regions, { country: town.country, state: town.region });
  const method = region?.methods[turn % region.methods.length];
  const basket = basketOf(turn, items);
  if (!town || !region || !method || basket.length === 0) return [];

  const { taxName, taxRate } = region;
  const tax = { rate: taxRate, included: false, onShipping: false };
  const { lines, shippingTax: _, ...amounts } = computeTotals({ lines: basket, shipping: method.price, tax });
  const age = HOUR + SPAN * ((COUNT - turn + scatter(turn * turn)) / COUNT) ** 1.3;
  const after = (hours: number): Date => fromNow(clock, hours * HOUR - age);
  const steps = stepsTaken(turn);
  const { to: status } = TRANSITIONS[steps.at(-1)?.name ?? 'order.paid'];
  const captured = status !== 'awaiting_stock';
  const name = `Sample customer ${turn}`;
  return [
    {
      order: {
        ...amounts,
        currency,
        taxName,
        taxRate,
        status,
        buyerName: name,
        email: `sample-${turn}@example.com`,
        address: { name, line1: `${turn} Sample Street`, line2: '', phone: '', ...town },
        shippingMethod: method.name,
        placedAt: after(0),
        paidAt: after(0),
        shippedAt: status === 'completed' ? after(steps.length - 1) : null,
      },
      lines: basket.map((line, place) => ({ ...line, discount: 0, tax: lines[place]?.tax ?? 0 })),
      payment: {
        gateway: testGateway.id,
        label: testGateway.label,
        reference: newAttemptReference(),
        amount: amounts.total,
        currency,
        accepted: true,
        startedAt: after(0),
        status: captured ? 'captured' : 'authorized',
        captured: captured ? amounts.total : 0,
      },
      events: steps.map((step, place) => ({ ...step, happenedAt: after(place) })),
    },
  ];
}

/** Two months of trade, so that the dashboard and "also bought" have something to show. */
export async function addDemoOrders(tx: Db): Promise<void> {
  const items = await findSampleItems(tx);
  const regions = await loadShippingRegions(tx);
  const samples = Array.from({ length: COUNT }, (_, place) =>
    sampleOrder(tx.clock, place + 1, items, regions),
  ).flat();
  if (samples.length > 0) await countSales(tx, await insertSampleOrders(tx, samples));
}

/** Orders paid with the test gateway are samples too. They took stock and wishes, which go back. */
export async function removeSampleOrders(tx: Db): Promise<void> {
  const samples = await lockSampleOrders(tx);
  for (const order of samples) {
    const stands = order.status !== 'cancelled' && order.status !== 'expired';
    if (stands && order.cameFromCheckout) await releaseReservation(tx, order);
  }
  const ids = samples.map(({ id }) => id);
  await deleteOrders(tx, ids);
  await countSales(tx, ids);
}
