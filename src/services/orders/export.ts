import { STATUS_LABELS } from '../../domain/orders/staff-view.js';
import { BYTE_ORDER_MARK, csvLines, defused } from '../../integrations/csv.js';
import { wallClock } from '../../platform/days.js';
import { toDecimal } from '../../platform/money.js';
import { type ExportedOrder, exportOrders, type OrderSearch } from '../../repositories/orders/search.js';
import type { Services } from '../services.js';
import type { Settings } from '../settings/settings.js';

type Column = (order: ExportedOrder) => string;
type AmountField =
  'goods' | 'discount' | 'shipping' | 'tax' | 'total' | 'captured' | 'refunded' | 'disputed' | 'chargedBack';

function flag(field: 'sample' | 'gift' | 'taxIncluded'): Column {
  return (order) => (order[field] ? 'yes' : 'no');
}

function item({ quantity, name, options, sku }: ExportedOrder['lines'][number]): string {
  return `${quantity} × ${[name, ...options].join(' / ')}${sku && ` [${sku}]`}`;
}

function columnsFor({ shop, digitsOf }: Settings): Record<string, Column> {
  const clock = wallClock(shop.timeZone);
  function amount(field: AmountField): Column {
    return (order) => toDecimal(order[field], digitsOf(order.currency));
  }
  return {
    Number: (o) => String(o.id),
    Placed: (o) => clock(o.placedAt),
    Status: (o) => STATUS_LABELS[o.status],
    Sample: flag('sample'),
    Customer: (o) => o.buyerName,
    'E-mail': (o) => o.email,
    Items: (o) => o.lines.map(item).join(' | '),
    Currency: (o) => o.currency,
    Goods: amount('goods'),
    Discount: amount('discount'),
    Shipping: amount('shipping'),
    Tax: amount('tax'),
    'Tax included': flag('taxIncluded'),
    Total: amount('total'),
    Captured: amount('captured'),
    Refunded: amount('refunded'),
    'Tax name': (o) => o.taxName,
    'Tax rate (%)': (o) => String(o.taxRate / 10_000),
    'Discount code': (o) => o.discountCode,
    Payment: (o) => o.payment ?? '',
    'Payment reference': (o) => o.paymentReference ?? '',
    Paid: (o) => (o.paidAt ? clock(o.paidAt) : ''),
    Shipped: (o) => (o.shippedAt ? clock(o.shippedAt) : ''),
    Method: (o) => o.shippingMethod,
    'Tracking number': (o) => o.trackingNumber,
    Gift: flag('gift'),
    Recipient: (o) => o.address.name,
    'Address 1': (o) => o.address.line1,
    'Address 2': (o) => o.address.line2,
    City: (o) => o.address.city,
    State: (o) => o.address.region,
    'Postal code': (o) => o.address.postcode,
    Country: (o) => o.address.country,
    Phone: (o) => o.address.phone,
    Note: (o) => o.note,
    Disputed: amount('disputed'),
    'Charged back': amount('chargedBack'),
  };
}

/** Buyers write these cells, and where Excel splits at semicolons it starts a new cell even inside quotes. */
function inert(cell: string): string {
  return cell.replace(/[^;\t\r\n]+/g, (part) => {
    const start = part.replace(/^[\s"]+/, '');
    return defused(start) === start ? part : `'${part}`;
  });
}

/** One row for each order, in pieces to be streamed. */
export async function* ordersCsv(
  { db, settings }: Pick<Services, 'db' | 'settings'>,
  search: OrderSearch,
): AsyncGenerator<string> {
  const columns = columnsFor(settings);
  const cells = Object.values(columns);
  yield BYTE_ORDER_MARK + csvLines([Object.keys(columns)]);
  for await (const orders of exportOrders(db, search)) {
    yield csvLines(orders.map((order) => cells.map((cell) => inert(cell(order)))));
  }
}
