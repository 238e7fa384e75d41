import { twinKey } from './names.js';
import type { Navigation, RemovedSection, Section, SectionKind } from './navigation.js';
import { findSection } from './sections.js';

/** Where the links to a department or category lead today. */
export interface Destination {
  /** Undefined for the whole shop. */
  section: Section | undefined;
  /** `merged` lists the products of the section that was asked for, among others. `deleted` is only near it. */
  fate: 'exists' | 'merged' | 'deleted';
}

/** The id of a section that was created again under the name and the address of a removed one. */
function recreation(navigation: Navigation, { kind, id, slug, name }: RemovedSection): number | undefined {
  const heirId = navigation.holders[kind].get(slug) ?? id;
  const heir = findSection(navigation, kind, heirId) ?? navigation.removed[kind].get(heirId);
  return heir && heirId !== id && twinKey(heir.name) === twinKey(name) ? heirId : undefined;
}

/** Each step leads to a section that outlived the one before, so the way cannot be a circle. */
export function destinationOf(navigation: Navigation, kind: SectionKind, id: number): Destination {
  const section = findSection(navigation, kind, id);
  if (section) return { section, fate: 'exists' };
  const removed = navigation.removed[kind].get(id);
  const heirId = removed && recreation(navigation, removed);
  if (heirId) return destinationOf(navigation, kind, heirId);
  if (!removed?.successorKind || !removed.successorId) return { section: undefined, fate: 'deleted' };
  const next = destinationOf(navigation, removed.successorKind, removed.successorId);
  return { section: next.section, fate: removed.merged && next.fate !== 'deleted' ? 'merged' : 'deleted' };
}

/** The section that lists the products of the one with this slug, after any renames and merges. */
export function sectionMeantBy(navigation: Navigation, kind: SectionKind, slug: string): Section | undefined {
  const { section, fate } = destinationOf(
    navigation,
    kind,
    navigation.holders[kind].get(slug.toLowerCase()) ?? 0,
  );
  return fate === 'deleted' ? undefined : section;
}

/** The removed section that last had this slug, by its name, and where its links lead. */
export function removedSectionAt(
  navigation: Navigation,
  kind: SectionKind,
  slug: string,
): (Destination & { name: string }) | undefined {
  const removed = navigation.removed[kind].get(navigation.holders[kind].get(slug.toLowerCase()) ?? 0);
  return removed && { name: removed.name, ...destinationOf(navigation, kind, removed.id) };
}
