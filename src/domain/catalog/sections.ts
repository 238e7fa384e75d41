import type { Navigation, Section, SectionKind } from './navigation.js';

export const NOUNS: Record<SectionKind, string> = { departments: 'department', categories: 'category' };

export function kindOf({ trail }: Section): SectionKind {
  return trail.length === 1 ? 'departments' : 'categories';
}

export function findSection(navigation: Navigation, kind: SectionKind, id: number): Section | undefined {
  return kind === 'categories'
    ? navigation.categories.get(id)
    : navigation.departments.find((d) => d.id === id);
}

/** The department or category whose page has this address, with or without the host. */
export function sectionAt(navigation: Navigation, address: string): Section | undefined {
  const [, kind, encoded = ''] = /\/(departments|categories)\/([^/?#]+)/.exec(address) ?? [];
  const slug = new URLSearchParams(`slug=${encoded}`).get('slug') ?? '';
  return kind === 'departments' ? navigation.department(slug) : navigation.category(slug);
}

/** Each section followed by all that it holds. */
export function flatten(sections: readonly Section[]): Section[] {
  return sections.flatMap((section) => [section, ...flatten(section.children)]);
}

/** How many levels of the tree a section fills, its own included. */
export function levelsOf({ children }: Section): number {
  return 1 + children.reduce((deepest, child) => Math.max(deepest, levelsOf(child)), 0);
}

export function siblingsOf(navigation: Navigation, { trail }: Section): Section[] {
  return trail.at(-2)?.children ?? navigation.departments;
}

export function trailName({ trail }: Section): string {
  return trail.map(({ name }) => name).join(' › ');
}
