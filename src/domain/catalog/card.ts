import type { Attributes, AttributeValue } from '../filters/attributes.js';
import { FIRST_OWN_VALUE, isInStock, ownValueIds, type VariantFacts } from '../filters/product-facts.js';
import type { Card } from './listing.js';
import { brandAmong } from './product.js';

/** One of a product's colours, and the variant that it leads to. */
export interface CardSwatch {
  value: AttributeValue;
  variantId: number;
  isShown: boolean;
  inStock: boolean;
}

/** Three fit beside their count on a phone's card, as targets of 44 pixels. */
const MAX_SWATCHES = 3;

/** Narrows a card to the variants that its listing left. What is sold out is no choice beside what is in stock. */
export function narrowCard(card: Card, variantIds: readonly number[]): Card {
  const left = new Set(variantIds);
  const others = card.variants.filter(
    (variant) => variant[0] !== card.variantId && left.has(variant[0]) && isInStock(variant) === card.inStock,
  );
  return {
    ...card,
    isOnlyChoice: others.length === 0,
    priceVaries: others.some(([, price]) => price > card.price),
  };
}

export function brandOf({ sharedValueIds }: Card, attributes: Attributes): string | undefined {
  return brandAmong(sharedValueIds, attributes)?.name;
}

/** The values of the first filter with swatches in which the variants differ. */
function coloursOf(variants: VariantFacts[], { values }: Attributes): AttributeValue[] {
  const colours = new Set<AttributeValue>();
  for (const variant of variants) {
    for (const id of ownValueIds(variant)) {
      const value = values.get(id);
      if (value?.type.display === 'swatches') colours.add(value);
    }
  }
  const all = [...colours];
  const type = all.find((one) => all.some((other) => other !== one && other.type === one.type))?.type;
  return all.filter((value) => value.type === type);
}

/** Each colour leads to the variant that is most like the card's, so that a chosen size is kept. Those in stock come first. */
export function swatchesOf(
  { variants, variantId }: Card,
  attributes: Attributes,
  hideSoldOut: boolean,
): { shown: CardSwatch[]; more: number } {
  const own = variants.find(([id]) => id === variantId);
  if (!own) return { shown: [], more: 0 };
  const ownIds = ownValueIds(own);
  const likeness = (variant: VariantFacts): number =>
    variant === own
      ? Number.POSITIVE_INFINITY
      : ownValueIds(variant).filter((id) => ownIds.includes(id)).length;
  const swatches = coloursOf(variants, attributes).flatMap((value): CardSwatch | [] => {
    const nearest = variants
      .filter((variant) => variant.includes(value.id, FIRST_OWN_VALUE))
      .reduce((best, next) => (likeness(next) > likeness(best) ? next : best));
    const swatch = { value, variantId: nearest[0], isShown: nearest === own, inStock: isInStock(nearest) };
    return hideSoldOut && !swatch.inStock ? [] : swatch;
  });
  const precedence = ({ isShown, inStock }: CardSwatch): number => (isShown ? 2 : Number(inStock));
  swatches.sort((a, b) => precedence(b) - precedence(a) || a.value.order - b.value.order);
  const shown = swatches.length > 1 ? swatches.slice(0, MAX_SWATCHES) : [];
  return { shown, more: Math.max(0, swatches.length - MAX_SWATCHES) };
}
