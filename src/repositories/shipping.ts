import sql from 'sql-template-tag';
import type { Db } from '../db/database.js';
import type { Place, Region, ShippingMethod } from '../domain/shipping.js';

export function loadRegions(db: Db): Promise<Region[]> {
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

export interface NewRegion extends Pick<Region, 'name'>, Partial<Pick<Region, 'taxRate' | 'taxName'>> {
  places: Place[];
  methods: (Pick<ShippingMethod, 'name' | 'price'> & Partial<Omit<ShippingMethod, 'id'>>)[];
}

export async function addRegion(tx: Db, region: NewRegion): Promise<number> {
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
