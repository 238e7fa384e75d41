import sql from 'sql-template-tag';
import { assignments, insertion } from '../db/columns.js';
import type { Db } from '../db/database.js';
import type { Place, ShippingMethod, ShippingRegion } from '../domain/shipping/regions.js';

export function loadShippingRegions(db: Db): Promise<ShippingRegion[]> {
  return db.rows(sql`
    SELECT r.id, r.name, r.tax_rate, r.tax_name,
           ARRAY(SELECT json_build_object('country', country, 'state', state)
                 FROM shipping_places WHERE region_id = r.id ORDER BY country, state) AS places,
           ARRAY(SELECT json_build_object('id', id, 'name', name, 'description', description, 'price', price,
                                          'pricePerKg', price_per_kg, 'freeAbove', free_above,
                                          'minWeight', min_weight, 'maxWeight', max_weight)
                 FROM shipping_methods WHERE region_id = r.id ORDER BY position, id) AS methods
    FROM shipping_regions r
    ORDER BY r.position, r.id`);
}

export interface NewShippingRegion
  extends Pick<ShippingRegion, 'name'>,
    Partial<Pick<ShippingRegion, 'taxRate' | 'taxName'>> {
  places: Place[];
  methods: (Pick<ShippingMethod, 'name' | 'price'> & Partial<Omit<ShippingMethod, 'id'>>)[];
}

export async function addShippingRegion(tx: Db, region: NewShippingRegion): Promise<number> {
  const { id } = await tx.one<{ id: number }>(sql`
    INSERT INTO shipping_regions (name, tax_rate, tax_name)
    VALUES (${region.name}, ${region.taxRate ?? 0}, ${region.taxName ?? ''})
    RETURNING id`);
  await tx.run(sql`
    INSERT INTO shipping_places (region_id, country, state)
    SELECT ${id}, country, state
    FROM json_to_recordset(${JSON.stringify(region.places)}) p (country text, state text)`);
  for (const [position, m] of region.methods.entries()) {
    await tx.run(sql`
      INSERT INTO shipping_methods
        (region_id, name, description, price, price_per_kg, free_above, min_weight, max_weight, position)
      VALUES (${id}, ${m.name}, ${m.description ?? ''}, ${m.price}, ${m.pricePerKg ?? 0}, ${m.freeAbove ?? null},
              ${m.minWeight ?? null}, ${m.maxWeight ?? null}, ${position})`);
  }
  return id;
}

export type ShippingRegionDraft = Omit<ShippingRegion, 'id' | 'methods'>;
export type MethodDraft = Omit<ShippingMethod, 'id'>;

/** Keeps a place from being in two regions. */
export const ONE_REGION_A_PLACE = 'shipping_places_pkey';

/** Some edits leave the region's own row as it was, and would otherwise be removed with the demo. */
async function keepAfterDemo(db: Db, regionId: number): Promise<void> {
  await db.run(sql`DELETE FROM demo_rows WHERE kind = 'shipping_regions' AND row_id = ${regionId}`);
}

export async function updateShippingRegion(
  tx: Db,
  id: number,
  { places, ...region }: ShippingRegionDraft,
): Promise<void> {
  await tx.run(sql`UPDATE shipping_regions SET ${assignments(region)} WHERE id = ${id}`);
  await tx.run(sql`DELETE FROM shipping_places WHERE region_id = ${id}`);
  await tx.run(sql`
    INSERT INTO shipping_places ${insertion(places.map((place) => ({ regionId: id, ...place })))}`);
  await keepAfterDemo(tx, id);
}

export async function deleteShippingRegion(db: Db, id: number): Promise<void> {
  await db.run(sql`DELETE FROM shipping_regions WHERE id = ${id}`);
}

/** It comes last in its region. */
export async function addMethod(db: Db, regionId: number, method: MethodDraft): Promise<void> {
  const position = sql`(SELECT coalesce(max(position), 0) + 1 FROM shipping_methods WHERE region_id = ${regionId})`;
  await db.run(sql`INSERT INTO shipping_methods ${insertion([{ ...method, regionId, position }])}`);
  await keepAfterDemo(db, regionId);
}

export async function updateMethod(db: Db, regionId: number, id: number, method: MethodDraft): Promise<void> {
  await db.run(sql`UPDATE shipping_methods SET ${assignments(method)} WHERE id = ${id}`);
  await keepAfterDemo(db, regionId);
}

export async function offerMethodFirst(db: Db, regionId: number, id: number): Promise<void> {
  await db.run(sql`
    UPDATE shipping_methods
    SET position = (SELECT min(position) - 1 FROM shipping_methods WHERE region_id = ${regionId})
    WHERE id = ${id}`);
  await keepAfterDemo(db, regionId);
}

export async function deleteMethod(db: Db, regionId: number, id: number): Promise<void> {
  await db.run(sql`DELETE FROM shipping_methods WHERE id = ${id}`);
  await keepAfterDemo(db, regionId);
}
