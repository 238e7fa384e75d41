import type { Db } from '../db/database.js';
import type { Card } from '../domain/listing.js';
import { findCards } from '../repositories/cards.js';
import { type Candidate, findCandidates } from '../repositories/suggestions.js';

const SHELF_SIZE = 5;

export interface Recommendations {
  cards: Card[];
  /** Whether orders chose any of them, and not the fallbacks alone. */
  areBought: boolean;
}

function shelfOf(candidates: Candidate[]): number[] {
  return [...new Set(candidates.map(({ id }) => id))].slice(0, SHELF_SIZE);
}

/** What is most often bought with these products, filled up with related and same-category ones. All in stock. */
export async function recommend(db: Db, productIds: readonly number[]): Promise<Recommendations> {
  const candidates = productIds.length > 0 ? await findCandidates(db, productIds) : [];
  const cards = await findCards(db, shelfOf(candidates.filter(({ inStock }) => inStock)));
  return { cards, areBought: candidates[0]?.reason === 'bought' };
}

/** A product page gives related products a shelf of their own, so there they do not fill up the other. */
export async function suggestBeside(
  db: Db,
  productId: number,
): Promise<{ related: Card[]; recommended: Recommendations }> {
  const candidates = await findCandidates(db, [productId]);
  const related = shelfOf(candidates.filter(({ reason }) => reason === 'related'));
  const others = shelfOf(
    candidates.filter(({ id, reason, inStock }) => reason === 'bought' || (inStock && !related.includes(id))),
  );
  const cards = await findCards(db, [...new Set([...related, ...others])]);
  const cardsOf = (ids: number[]): Card[] => ids.flatMap((id) => cards.find((card) => card.id === id) ?? []);
  return {
    related: cardsOf(related),
    recommended: { cards: cardsOf(others), areBought: candidates[0]?.reason === 'bought' },
  };
}
