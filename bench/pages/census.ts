import { type Sketch, sketches, WORD_PAIRS } from './catalog.js';

/** How many products have each trait, counted from the generator and not from the shop. */
export type Census = (trait: string) => number;

function traitsOf({ category, name, description, variants }: Sketch): Set<string> {
  return new Set([
    `category ${category}`,
    ...variants.flatMap(({ colour, size }) => [
      `colour ${colour}`,
      `colour ${colour} size ${size}`,
      ...(category === 0 ? [`category 0 colour ${colour}`, `category 0 colour ${colour} size ${size}`] : []),
    ]),
    ...name,
    ...description,
    ...WORD_PAIRS.filter((pair) =>
      pair.some((word) => name.includes(word) || description.includes(word)),
    ).map((pair) => pair.join(' or ')),
  ]);
}

export function takeCensus(count: number, severalVariants: boolean): Census {
  const counts = new Map<string, number>();
  for (const sketch of sketches(count, severalVariants)) {
    for (const trait of traitsOf(sketch)) counts.set(trait, (counts.get(trait) ?? 0) + 1);
  }
  return (trait) => counts.get(trait) ?? 0;
}
