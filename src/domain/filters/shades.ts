import { groupBy } from '../../platform/group-by.js';
import type { AttributeType, AttributeValue } from './attributes.js';
import { colourFamily, isPlainColour } from './swatches.js';

export interface SuggestedShade {
  shade: AttributeValue;
  /** The plain colour in English. */
  family: string;
  /** The filter's own name for that colour, or else the English one. */
  colour: string;
}

/** The values in no group whose names make them shades of a plain colour, a colour at a time. */
export function suggestShades({ values }: AttributeType): SuggestedShade[] {
  const heads = new Set(values.map(({ groupId }) => groupId));
  const free = values.filter(({ groupId }) => groupId === null);
  return [...groupBy(free, ({ name }) => colourFamily(name))].flatMap(([family, members]) => {
    if (!family) return [];
    const plain = members.filter(({ name }) => isPlainColour(name));
    const head = members.find(({ id }) => heads.has(id)) ?? plain[0];
    const shades = members.filter((value) => value !== head && !heads.has(value.id));
    if (!head && shades.length < 2) return [];
    const colour = head?.name ?? family.replace(/^./, (initial) => initial.toUpperCase());
    return shades.map((shade) => ({ shade, family, colour }));
  });
}
