import type { Card } from '../../../domain/catalog/listing.js';
import type { Explanation, Place, ScorePart } from '../../../domain/search/explanation.js';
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

const PLACES: Record<Place, string> = {
  name: 'the name',
  labels: 'a category, filter value, tag or SKU',
  description: 'the description',
};

function describePart(part: ScorePart): string {
  const words = `“${part.words.join(' ')}”`;
  switch (part.reason) {
    case 'word': {
      const places = part.places.map((place) => `in ${PLACES[place]}`);
      return places.length > 0 ? `${words} ${places.join(', and ')}` : words;
    }
    case 'neighbours':
      return `${words} side by side`;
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
    ? 'Ties with the one above, but is sold out.'
    : 'Ties with the one above, which sells better or is older.';
}
