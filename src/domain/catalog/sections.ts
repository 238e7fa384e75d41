import type { Navigation, Section } from './navigation.js';

export type SectionKind = 'departments' | 'categories';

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

export function siblingsOf(navigation: Navigation, { trail }: Section): Section[] {
  return trail.at(-2)?.children ?? navigation.departments;
}

export function trailName({ trail }: Section): string {
  return trail.map(({ name }) => name).join(' › ');
}
