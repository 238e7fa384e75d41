import type { Visitor } from '../../support/visitor.js';
import { type Changes, MAIN_FORM, send, to, type Upload } from '../forms.js';

/** Every section differs from its defaults, so that one which is no longer read shows. */
export const SETTINGS: { path: string; form: string; chosen: Changes; uploads?: Upload[] }[] = [
  {
    path: '/admin/settings',
    form: '#settings',
    chosen: {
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
    },
    uploads: [{ field: 'logo', colour: '#1f4e79' }],
  },
  {
    path: '/admin/orders/settings',
    form: MAIN_FORM,
    chosen: {
      bankTransfer: 'on',
      bankDetails: 'Sample Bank\nHU00 0000 0000',
      cashOnDelivery: 'on',
      supplierEmail: 'supplier@example.com',
      unpaidMinutes: 90,
      transferDays: 10,
    },
  },
  { path: '/admin/shipping', form: '#tax', chosen: { pricesIncludeTax: 'on', taxShipping: 'on' } },
  { path: '/admin/reviews/settings', form: '#review-settings', chosen: { allowGuests: 'on', hold: 'all' } },
  { path: '/admin/carts', form: to('/admin/carts'), chosen: { keepDays: 45 } },
  {
    path: '/admin/partner',
    form: MAIN_FORM,
    chosen: {
      enabled: 'on',
      title: 'Hat boxes',
      keywords: 'hat box',
      tag: 'sample-21',
      marketplace: 'www.amazon.de',
    },
  },
];

export async function chooseSettings(owner: Visitor) {
  // The forint had no decimals in the Node that made the fixture, and has two in some others.
  await send(owner, '/admin/settings/currency?currency=HUF', MAIN_FORM);
  for (const { path, form, chosen, uploads } of SETTINGS) await send(owner, path, form, chosen, uploads);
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
