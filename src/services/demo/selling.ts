import type { Db } from '../../db/database.js';
import { EVERYWHERE_ELSE, type Place } from '../../domain/shipping/regions.js';
import { markDemoRows } from '../../repositories/demo/rows.js';
import { addDiscount } from '../../repositories/promotions/discounts.js';
import {
  addShippingRegion,
  loadShippingRegions,
  type NewShippingRegion,
} from '../../repositories/shipping.js';

function countries(codes: string): Place[] {
  return codes.split(/\s+/).map((country) => ({ country, state: '' }));
}

const REGIONS: NewShippingRegion[] = [
  {
    name: 'United States and Canada',
    taxRate: 85_000,
    taxName: 'Sales tax',
    places: countries('US CA'),
    methods: [
      { name: 'Economy', description: '7 days', price: 500 },
      { name: 'Standard', description: '3–4 days', price: 1000 },
      { name: 'Express', description: 'Next day', price: 2000 },
    ],
  },
  {
    name: 'Europe',
    places:
      countries(`AD AL AT AX BA BE BG CH CY CZ DE DK EE ES FI FO FR GB GG GI GR HR HU IE IM IS IT JE LI LT LU
      LV MC MD ME MK MT NL NO PL PT RO RS SE SI SK SM UA VA XK`),
    methods: [
      { name: 'By sea', description: 'About 4 weeks', price: 1000 },
      { name: 'By air', description: 'About a week', price: 2500 },
    ],
  },
  {
    name: 'Rest of the world',
    places: countries(EVERYWHERE_ELSE),
    methods: [
      { name: 'By sea', description: 'About 6 weeks', price: 3000 },
      { name: 'By air', description: 'About 10 days', price: 3500 },
    ],
  },
];

const DISCOUNT_CODE = 'SAMPLE10';

/** Shipping regions and one discount code, so that the demo can be bought from. */
export async function addDemoSelling(tx: Db): Promise<void> {
  if ((await loadShippingRegions(tx)).length > 0) return;
  for (const region of REGIONS) await addShippingRegion(tx, region);
  await addDiscount(tx, { code: DISCOUNT_CODE, kind: 'percentage', value: 100_000 });
  for (const table of ['shipping_regions', 'shipping_methods', 'discounts'] as const)
    await markDemoRows(tx, table);
}
