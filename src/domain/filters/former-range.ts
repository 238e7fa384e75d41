import type { Attributes, AttributeType, AttributeValue } from './attributes.js';
import { boundsInSlug } from './default-ranges.js';
import { endsOf, ownRange, takesOwnRange } from './own-range.js';

/** A link to a price or weight range that was changed or deleted goes on meaning the bounds that it had. */
export function findFormerRange(
  attributes: Attributes,
  type: AttributeType,
  slug: string,
  digits: number,
): AttributeValue | undefined {
  if (!takesOwnRange(type)) return undefined;
  // The first release kept nothing of a deleted range, but the slugs that it made spell out their bounds.
  const bounds = attributes.formerBounds(type, slug) ?? boundsInSlug(type.field, slug, digits);
  return bounds && ownRange(type, endsOf(bounds), digits);
}
