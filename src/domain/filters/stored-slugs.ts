import type { Attributes, AttributeType, AttributeValue } from './attributes.js';
import { FilterSlugs } from './slugs.js';

export function typeSlugs({ types, history }: Attributes): FilterSlugs {
  return new FilterSlugs(types, history.formerTypes, (id) => types.some((type) => type.id === id));
}

/** `leaving` is a value that is about to give up its slug. */
export function valueSlugs(
  { values, history }: Attributes,
  type: Pick<AttributeType, 'id' | 'values'>,
  leaving?: AttributeValue,
): FilterSlugs {
  const former = history.formerValues.filter(({ typeId }) => typeId === type.id);
  return new FilterSlugs(
    type.values.filter((value) => value !== leaving),
    leaving ? [{ ...leaving, successorId: leaving.id }, ...former] : former,
    (id) => values.has(id),
  );
}
