import sql, { raw, type Sql } from 'sql-template-tag';
import type { Db } from '../../db/database.js';
import { MAX_AMOUNT } from '../../platform/money.js';

/** Moves the decimal point of stored amounts by `shift` places. Orders keep their own currency, and are left alone. */
export async function rescaleAmounts(tx: Db, shift: number): Promise<void> {
  // What cost something never becomes free.
  function scaled(name: string): Sql {
    const column = raw(name);
    return sql`CASE WHEN ${column} > 0
                    THEN least(greatest(round(${column} * 10::numeric ^ ${shift}::int), 1), ${MAX_AMOUNT}::bigint)
                    ELSE ${column} END`;
  }
  const isPriceRange = sql`type_id = (SELECT id FROM attribute_types WHERE field = 'price')`;

  // A checkout locks variants in this order too.
  await tx.run(sql`SELECT count(*) FROM (SELECT FROM variants ORDER BY id FOR NO KEY UPDATE) locked`);
  await tx.run(sql`
    UPDATE variants SET price = ${scaled('price')}, sale_price = nullif(${scaled('sale_price')}, ${scaled('price')}),
                        cost = ${scaled('cost')}`);
  // Past prices were in another currency.
  await tx.run(sql`DELETE FROM price_history`);
  await tx.run(sql`UPDATE variants SET lowest_prior_price = NULL WHERE lowest_prior_price IS NOT NULL`);
  await tx.run(sql`
    UPDATE reduced_variants SET sale_price = ${scaled('sale_price')}, own_sale_price = ${scaled('own_sale_price')}`);
  await tx.run(sql`UPDATE sales SET value = ${scaled('value')} WHERE kind = 'amount'`);
  for (const ranges of [raw('attribute_values'), raw('former_attribute_values')]) {
    await tx.run(sql`
      DELETE FROM ${ranges} WHERE ${isPriceRange} AND ${scaled('lower_bound')} = ${scaled('upper_bound')}`);
    await tx.run(sql`
      UPDATE ${ranges} SET lower_bound = ${scaled('lower_bound')}, upper_bound = ${scaled('upper_bound')}
      WHERE ${isPriceRange}`);
  }
  await tx.run(sql`UPDATE cart_lines SET seen_price = ${scaled('seen_price')}`);
  await tx.run(sql`UPDATE wishes SET price = ${scaled('price')} WHERE price IS NOT NULL`);
  await tx.run(sql`
    UPDATE shipping_methods
    SET price = ${scaled('price')}, price_per_kg = ${scaled('price_per_kg')}, free_above = ${scaled('free_above')}`);
  await tx.run(sql`
    UPDATE discounts
    SET minimum = ${scaled('minimum')}, value = CASE kind WHEN 'amount' THEN ${scaled('value')} ELSE value END`);
}
