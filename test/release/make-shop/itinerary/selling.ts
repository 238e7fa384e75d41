import type { Facts } from '../../fixture.js';
import { MAIN_FORM, to } from '../../forms.js';
import type { Recorder } from '../recorder.js';

export async function handleOrders({ as }: Recorder, { orders }: Facts) {
  const owner = as('owner');
  const page = (name: keyof Facts['orders']) => `/admin/orders/${orders[name].id}`;
  await owner.open('/admin', '/admin?days=7', '/admin/orders');
  const [ada, flagged] = [String(orders.completed.id), String(orders.flagged.id)];
  for (const query of ['q=ada', 'status=attention', 'customer=1', 'from=2002-01-01', 'to=2000-01-01']) {
    await owner.seek(`/admin/orders?${query}`, ada, flagged);
  }
  await owner.seek('/admin/orders/export.csv?status=completed', 'ada@example.com', 'flagged@example.com');
  await owner.open(
    ...(['completed', 'gift', 'cancelled', 'unpaidTransfer'] as const).map((name) => `${page(name)}/invoice`),
  );
  await owner.open(`${page('gift')}/packing-slip`);

  await owner.send(page('unpaidTransfer'), to('/transfer-received'));
  await owner.press(to('/confirm-stock'));
  await owner.press(to('/ship'), { trackingNumber: 'SAMPLE-456' });
  await owner.press(to('/comments'), { text: 'Collected in person.' });
  await owner.seek(page('unpaidTransfer'), 'Collected in person.');
  await owner.send(`${page('unpaidTransfer')}/refund`, '#refund', { amount: 750, reason: 'It came late' });
  await owner.send(page('halted'), to('/retry'));
  await owner.send(`${page('halted')}/cancel`, '#cancel', { reason: 'It took too long' });
  await owner.send(page('flagged'), to('/dealt-with'));
  // Its only plume has been sold since, so the money has to go back.
  await owner.send(page('expired'), to('/transfer-received'));

  const supplier = as('supplier');
  await supplier.open('/admin', `/admin/fulfilment/${orders.toShip.id}/packing-slip`);
  await supplier.send(`/admin/fulfilment?q=${orders.toConfirm.id}`, to('/problem'), {
    problem: 'It is faded',
  });
  await supplier.send('/admin/fulfilment', to(`/${flagged}/confirm-stock`));
  await supplier.press(to(`/${orders.gift.id}/ship`), { trackingNumber: 'SAMPLE-789' });
  await supplier.miss('/admin/orders');
}

export async function setUpSelling({ as }: Recorder) {
  const owner = as('owner');
  await owner.send('/admin/shipping', '#tax', { pricesIncludeTax: undefined });
  await owner.press('#tax', { pricesIncludeTax: 'on', taxShipping: undefined });
  const region = {
    name: 'Pacific',
    countries: ['NZ', 'FJ'],
    states: 'US Hawaii',
    taxRate: '12.5',
    taxName: 'GST',
  };
  await owner.send('/admin/shipping/regions/new', MAIN_FORM, region);
  const method = { name: 'Boat', description: 'Slow', price: 900, pricePerKg: 50, freeAbove: 50000 };
  await owner.send('/admin/shipping/regions/5/methods/new', MAIN_FORM, {
    ...method,
    minWeight: 5,
    maxWeight: 900,
  });
  await owner.send('/admin/shipping/regions/5/methods/10', MAIN_FORM, { price: 950 });
  await owner.press(to('/methods/9/first'));
  await owner.send('/admin/shipping/regions/5/methods/10/delete', MAIN_FORM);
  await owner.send('/admin/shipping/regions/3/delete', MAIN_FORM);
  await owner.send('/admin/shipping/regions/5', MAIN_FORM, { name: 'Far away', everywhereElse: 'on' });

  const limits = {
    minimum: 100,
    maxUses: 9,
    maxUsesPerCustomer: 2,
    firstDay: '2001-05-01',
    lastDay: '2999-05-31',
  };
  await owner.send('/admin/discounts/new', MAIN_FORM, { code: 'MAY', kind: 'amount', value: 250, ...limits });
  await owner.seek('/admin/discounts?q=may', 'MAY', 'POSTFREE');
  await owner.send('/admin/discounts/5', MAIN_FORM, { kind: 'percentage', value: '7.5', active: undefined });
  await owner.send('/admin/discounts/5/delete', MAIN_FORM);

  await owner.open('/admin/gateways');
  for (const id of ['stripe', 'paypal', 'authorize-net', 'mastercard']) await owner.press(to(`/${id}/test`));

  await owner.open('/admin/campaigns');
  await owner.send('/admin/campaigns/new', MAIN_FORM, { subject: 'Autumn', introduction: 'New colours.' });
  await owner.send('/admin/campaigns/3/words', MAIN_FORM, { subject: 'For autumn' });
  await owner.send('/admin/campaigns/3?q=hat', to('/products/64?q=hat'));
  await owner.press(to('/products/65?q=hat'));
  await owner.press(to('/products/64/remove'));
  await owner.send('/admin/campaigns/3/send', MAIN_FORM);
  await owner.send('/admin/campaigns/new', MAIN_FORM);
  await owner.send('/admin/campaigns/4/delete', MAIN_FORM);
}
