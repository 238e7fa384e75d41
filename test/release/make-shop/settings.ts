import type { Visitor } from '../../support/visitor.js';
import { MAIN_FORM, send, to } from '../forms.js';

/** Every section gets values other than its defaults, so that one which is no longer read shows. */
export async function chooseSettings(owner: Visitor) {
  // The forint has no decimals from CLDR 48 on, with which the fixture was made, and two before that.
  await send(owner, '/admin/settings/currency?currency=HUF', MAIN_FORM);
  const shop = {
    name: 'Sample Hatters',
    tagline: 'A sample shop',
    introduction: 'Nothing here is really for sale.',
    email: 'shop@example.com',
    postalAddress: '1 Sample Street\n1011 Budapest',
    accentColour: '#1f4e79',
    paperColour: '#fdfdf8',
    locale: 'en-GB',
    timeZone: 'Europe/Budapest',
    pageSize: 4,
  };
  await send(owner, '/admin/settings', to('/upload'), shop, [{ field: 'logo', colour: '#1f4e79' }]);
  await send(owner, '/admin/orders/settings', MAIN_FORM, {
    bankTransfer: 'on',
    bankDetails: 'Sample Bank\nHU00 0000 0000',
    cashOnDelivery: 'on',
    supplierEmail: 'supplier@example.com',
    unpaidMinutes: 90,
    transferDays: 10,
  });
  await send(owner, '/admin/shipping', to('/tax'), { pricesIncludeTax: 'on', taxShipping: 'on' });
  await send(owner, '/admin/reviews/settings', MAIN_FORM, { allowGuests: 'on', hold: 'all' });
  await send(owner, '/admin/carts', to('/admin/carts'), { keepDays: 45 });
  await send(owner, '/admin/partner', MAIN_FORM, {
    enabled: 'on',
    title: 'Hat boxes',
    keywords: 'hat box',
    tag: 'sample-21',
    marketplace: 'www.amazon.de',
  });
}

export async function addShippingAndDiscounts(owner: Visitor) {
  const europe = await owner.get('/admin/shipping/regions/2');
  const others = europe.$('[name=countries]:checked').toArray();
  await send(owner, europe, MAIN_FORM, {
    countries: others.map((box) => String(box.attribs.value)).filter((code) => code !== 'HU'),
  });
  const region = { name: 'Hungary', countries: 'HU', taxRate: 27, taxName: 'ÁFA' };
  const firstMethod = await send(owner, '/admin/shipping/regions/new', MAIN_FORM, region);
  const courier = { name: 'Courier', description: 'Two days', price: 1490, pricePerKg: 200 };
  await send(owner, firstMethod, MAIN_FORM, { ...courier, freeAbove: 90000 });
  await send(owner, firstMethod.path, MAIN_FORM, {
    name: 'Letter',
    price: 690,
    minWeight: 1,
    maxWeight: 2000,
  });

  const discounts = [
    { code: 'FORINT500', kind: 'amount', value: 500, minimum: 2000, maxUses: 50, maxUsesPerCustomer: 5 },
    { code: 'POSTFREE', kind: 'free_shipping' },
    { code: 'BYGONE', kind: 'percentage', value: '12.5', firstDay: '2001-01-01', lastDay: '2001-01-31' },
  ];
  for (const discount of discounts) await send(owner, '/admin/discounts/new', MAIN_FORM, discount);
}
