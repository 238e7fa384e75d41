/** Whose cart or wish list it is. */
export type Shopper =
  { customerId: number; guestId?: undefined } | { guestId: string; customerId?: undefined };
