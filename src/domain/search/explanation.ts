/** Where a product has a word. Labels are its categories, filter values, options, tags and SKUs. */
export type Place = 'name' | 'labels' | 'description';

/** One reason for a product's score. `words` are those of the query that it is about, and `points` may be negative. */
export type ScorePart = { words: string[]; points: number } & (
  | { reason: 'word'; places: Place[] }
  /** The words stand side by side in the product, as they do in the query. */
  | { reason: 'neighbours' }
  /** The word is spelt as it was typed, where most products have another spelling. */
  | { reason: 'spelling' }
  /** The word says what the product is, by its place in the name. */
  | { reason: 'head' }
  /** One of its categories is named for the word, or holds products that are so named. */
  | { reason: 'category' }
  /** The name has only another word with the same stem. */
  | { reason: 'form' }
  /** The name lacks the word, and has one that overlaps it. */
  | { reason: 'part' }
  /** The product lacks the word. */
  | { reason: 'missing' }
);

/** Why a product stands where it does. Results are in the order of their tiers, and within a tier by score. */
export interface Explanation {
  productId: number;
  /** The query is one of its SKUs, or it has all of the words, or some, or it is no match. */
  tier: 'sku' | 'all' | 'some' | 'none';
  /** The sum of the parts' points. */
  score: number;
  parts: ScorePart[];
}
