import { stateKey } from './states.js';

/** The country of the place that stands for wherever no other region reaches. */
export const EVERYWHERE_ELSE = '*';

export interface Place {
  country: string;
  /** Blank for the whole country. */
  state: string;
}

export interface ShippingMethod {
  id: number;
  name: string;
  description: string;
  price: number;
  pricePerKg: number;
  freeAbove: number | null;
  minWeight: number | null;
  maxWeight: number | null;
}

export interface ShippingRegion {
  id: number;
  name: string;
  taxRate: number;
  taxName: string;
  places: Place[];
  methods: ShippingMethod[];
}

export interface Parcel {
  grams: number;
  /** The goods, less any discount. */
  value: number;
}

export type Delivery = Pick<ShippingMethod, 'id' | 'name' | 'description' | 'price'>;

/** The narrowest region that holds the place. */
export function shippingRegionOf(
  regions: readonly ShippingRegion[],
  { country, state }: Place,
): ShippingRegion | undefined {
  const holding = (wanted: Place): ShippingRegion | undefined =>
    regions.find(({ places }) =>
      places.some((p) => p.country === wanted.country && p.state === wanted.state),
    );
  return (
    holding({ country, state: stateKey(country, state) }) ??
    holding({ country, state: '' }) ??
    holding({ country: EVERYWHERE_ELSE, state: '' })
  );
}

/** Whether the shop delivers to at least some of the country. */
export function deliversTo(regions: readonly ShippingRegion[], country: string): boolean {
  const served = regions.filter(({ methods }) => methods.length > 0);
  const whole = shippingRegionOf(regions, { country, state: '' });
  return served.some((region) => region === whole || region.places.some((p) => p.country === country));
}

/** Whether the region, and so the price and the tax, depends on the state. */
export function isDividedByState(regions: readonly ShippingRegion[], country: string): boolean {
  return regions.some(({ places }) => places.some((p) => p.country === country && p.state !== ''));
}

/** The region's methods that can carry the parcel, in the owner's order, with what each would cost. */
export function deliveriesFor({ methods }: ShippingRegion, { grams, value }: Parcel): Delivery[] {
  return methods
    .filter(({ minWeight, maxWeight }) => grams >= (minWeight ?? 0) && grams < (maxWeight ?? Infinity))
    .map(({ id, name, description, price, pricePerKg, freeAbove }) => ({
      id,
      name,
      description,
      price: value >= (freeAbove ?? Infinity) ? 0 : price + pricePerKg * Math.ceil(grams / 1000),
    }));
}
