import type { Card } from '../../../domain/catalog/listing.js';
import type { Explanation, ScorePart } from '../../../domain/search/explanation.js';
import type { Results } from '../../../services/search/search.js';

/** Why a result stands where it does, in words. */
export interface Reasons {
  tier: string;
  score: number;
  parts: { text: string; points: number }[];
}

const TIERS: Record<Explanation['tier'], string> = {
  sku: 'Has this very SKU',
  all: 'Has every word',
  some: 'Has some of the words',
  none: 'Has none of the words',
};

const LIST = new Intl.ListFormat('en-GB');

function describePart(part: ScorePart): string {
  const words = `“${part.words.join(' ')}”`;
  switch (part.reason) {
    case 'word':
      return part.places.length > 0 ? `${words} in the ${LIST.format(part.places)}` : words;
    case 'neighbours':
      return `${words} side by side`;
    case 'spelling':
      return `${words} spelt as it was typed`;
    case 'head':
      return `${words} is the name’s main word`;
    case 'category':
      return `In a category of ${words}`;
    case 'form':
      return `The name has only a relative of ${words}`;
    case 'part':
      return `A word of the name overlaps ${words}`;
    case 'missing':
      return `${words} is missing`;
  }
}

export function reasonsFor({ tier, score, parts }: Explanation): Reasons {
  return {
    tier: TIERS[tier],
    score,
    parts: parts.map((part) => ({ text: describePart(part), points: part.points })),
  };
}

/** What put `card` below a product that matches just as well. */
export function tieBetween({ ids, ranks }: Results, above: Card | undefined, card: Card): string | undefined {
  if (!above || ranks[ids.indexOf(above.id)] !== ranks[ids.indexOf(card.id)]) return undefined;
  return above.inStock && !card.inStock
    ? 'A tie with the one above, but sold out'
    : 'A tie, settled by sales and then age';
}
