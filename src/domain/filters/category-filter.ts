import { message } from '../../platform/translation.js';
import type { Scope } from '../catalog/listing.js';
import type { Navigation, Section } from '../catalog/navigation.js';
import { sectionMeantBy } from '../catalog/removed-sections.js';
import type { Attributes, AttributeType, AttributeValue, FacetOption } from './attributes.js';
import type { Selection } from './filter-path.js';

/** Narrows a search or the whole shop to some categories. It is stored nowhere, but is ticked like any filter. */
export const CATEGORY_FILTER: AttributeType = {
  id: 0,
  slug: 'category',
  name: message('Category').text,
  field: null,
  filterable: true,
  display: 'list',
  values: [],
};

const valuesBySection = new WeakMap<Section, AttributeValue>();
const sectionsByValue = new WeakMap<AttributeValue, Section>();

/** Women's tops and men's tops would otherwise both be offered as Tops. */
function distinctName(navigation: Navigation, section: Section): string {
  const parent = section.trail.at(-2);
  const hasNamesake = [...navigation.categories.values()].some(
    (other) => other !== section && other.name === section.name,
  );
  return parent && hasNamesake ? `${parent.name} › ${section.name}` : section.name;
}

function valueFor(navigation: Navigation, section: Section): AttributeValue {
  const value = valuesBySection.get(section) ?? {
    id: -section.id,
    type: CATEGORY_FILTER,
    typeId: CATEGORY_FILTER.id,
    slug: section.slug,
    name: distinctName(navigation, section),
    order: 0,
    lowerBound: null,
    upperBound: null,
    swatch: null,
    groupId: null,
  };
  valuesBySection.set(section, value);
  sectionsByValue.set(value, section);
  return value;
}

/** An owner's own filter with the same slug takes its place. */
export function hasCategoryFilter({ types }: Attributes): boolean {
  return !types.some(({ slug }) => slug === CATEGORY_FILTER.slug);
}

export function findCategoryValue(navigation: Navigation, slug: string): AttributeValue | undefined {
  const kind = navigation.holders.categories.has(slug.toLowerCase()) ? 'categories' : 'departments';
  const section = sectionMeantBy(navigation, kind, slug);
  return section && valueFor(navigation, section);
}

/** Moves the ticked categories out of a selection and into the scope. */
export function narrowByCategories(
  scope: Scope,
  selection: Selection,
): { scope: Scope; selection: Selection } {
  const sections = selection.flatMap((value) => sectionsByValue.get(value) ?? []);
  if (sections.length === 0) return { scope, selection };
  const categoryIds = [...new Set(sections.flatMap((section) => section.categoryIds))];
  return {
    scope: scope.kind === 'matches' ? { ...scope, categoryIds } : { kind: 'categories', categoryIds },
    selection: selection.filter(({ type }) => type !== CATEGORY_FILTER),
  };
}

/** Largest first. A category is left out when one below it has the same products, and so is a lone one. */
export function categoryOptions(
  navigation: Navigation,
  counts: ReadonlyMap<number, number>,
  selection: Selection,
): FacetOption[] {
  const options = [...counts].flatMap(([id, count]) => {
    const section = navigation.categories.get(id);
    if (!section) return [];
    const value = valueFor(navigation, section);
    const ticked = selection.includes(value);
    return ticked || section.children.every((child) => counts.get(child.id) !== count)
      ? { value, count, ticked }
      : [];
  });
  options.sort((a, b) => b.count - a.count || b.value.id - a.value.id);
  return options.length > 1 || options[0]?.ticked ? options : [];
}
