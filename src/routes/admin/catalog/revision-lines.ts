import type { Differences } from '../../../domain/catalog/revision.js';
import { describeRevision, type Line } from '../../../domain/catalog/revision-words.js';
import { trailName } from '../../../domain/catalog/sections.js';
import type { Services } from '../../../services/services.js';

export type WordingServices = Pick<Services, 'settings' | 'navigation' | 'attributes'>;

/** Categories and filter values go by the names that they have today. */
export function revisionLines(
  { settings: { locale }, navigation, attributes }: WordingServices,
  differences: Differences,
  formerCurrency: string | null,
): Line[] {
  return describeRevision(differences, {
    money: (amount) => locale.money(amount, formerCurrency ?? undefined),
    weight: locale.weight,
    category(id): string | undefined {
      const category = navigation.current.categories.get(id);
      return category && trailName(category);
    },
    value(id): string | undefined {
      const value = attributes.current.values.get(id);
      return value && `${value.type.name}: ${value.name}`;
    },
  });
}
