import sql, { type Sql } from 'sql-template-tag';
import type { Shopper } from '../../domain/customers/shopper.js';

/** Tests the `customer_id` or `guest_id` of a cart or wish list. */
export function ownedBy({ customerId, guestId }: Shopper): Sql {
  return guestId === undefined ? sql`customer_id = ${customerId}` : sql`guest_id = ${guestId}`;
}
