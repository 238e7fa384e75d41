import type { Db } from '../../db/database.js';
import type { Address, SavedAddress } from '../../domain/customers/address.js';
import type { Customer } from '../../domain/customers/customer.js';
import { listAddresses } from '../../repositories/customers/addresses.js';
import type { Draft } from './quote.js';

/** A draft as the session keeps it. What was taken from the customer's account follows the account. */
export interface StoredDraft extends Draft {
  follows?: { email: boolean; name: boolean; address: 'default' | number | undefined };
}

function isSameAddress(typed: Address | undefined, saved: SavedAddress): boolean {
  return (
    typed !== undefined &&
    Object.entries(typed).every(([part, text]) => saved[part as keyof Address] === text)
  );
}

export async function linkToAccount(
  db: Db,
  customer: Customer | undefined,
  draft: Draft,
): Promise<StoredDraft> {
  if (!customer) return draft;
  const saved = await listAddresses(db, customer.id);
  const place = saved.findIndex((address) => isSameAddress(draft.address, address));
  const address = place === 0 ? 'default' : saved[place]?.id;
  return {
    ...draft,
    follows: { email: draft.email === customer.email, name: draft.buyerName === customer.name, address },
  };
}

/** An address that has left the address book leaves the draft too, so the checkout asks for one again. */
export async function followAccount(
  db: Db,
  customer: Customer | undefined,
  { follows, ...draft }: StoredDraft,
): Promise<Draft> {
  if (!customer || !follows) return draft;
  if (follows.email) draft.email = customer.email;
  if (follows.name) draft.buyerName = customer.name;
  if (follows.address === undefined) return draft;
  const saved = await listAddresses(db, customer.id);
  const current = follows.address === 'default' ? saved[0] : saved.find(({ id }) => id === follows.address);
  if (!current) return { ...draft, address: undefined };
  const { id: _, ...address } = current;
  return { ...draft, address };
}
