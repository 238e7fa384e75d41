import { slugify } from '../../platform/slug.js';
import type { FormerHolder } from './former-holders.js';
import { nameKey, twinKey } from './names.js';
import type { Section, SectionKind } from './navigation.js';

/** A name under which a section once stood in some place. */
export interface FormerName {
  kind: SectionKind;
  targetId: number;
  name: string;
  /** Null for a department. */
  holderKind: SectionKind | null;
  holderId: number | null;
}

export interface SectionHistory {
  /** Latest first. */
  names: FormerName[];
  slugs: Record<SectionKind, FormerHolder[]>;
}

interface Named {
  name: string;
  slug: string;
}

/** Departments or categories by what holds them and by name. The first of two with one name wins. */
export class SectionNames<Item extends Named> {
  private readonly holders = new Map<unknown, Map<string, Item>>();

  /** A shop may have twins, so the very name is tried before its other spellings, and those before former names. */
  get(holder: unknown, name: string): Item | undefined {
    const named = this.holders.get(holder);
    return (
      named?.get(`exact ${nameKey(name)}`) ??
      named?.get(`twin ${twinKey(name)}`) ??
      named?.get(`former ${twinKey(name)}`)
    );
  }

  add(holder: unknown, item: Item): Item {
    this.set(holder, `exact ${nameKey(item.name)}`, item);
    this.set(holder, `twin ${twinKey(item.name)}`, item);
    return item;
  }

  addFormer(holder: unknown, name: string, item: Item): void {
    this.set(holder, `former ${twinKey(name)}`, item);
  }

  private set(holder: unknown, key: string, item: Item): void {
    const named = this.holders.get(holder) ?? new Map<string, Item>();
    this.holders.set(holder, named);
    if (!named.has(key)) named.set(key, item);
  }
}

/** A slug that was not made from today's name is all that is left of a name from before names were kept. */
export function nameInSlug(name: string, slug: string): string | undefined {
  return slug.startsWith(slugify(name)) ? undefined : slug.replaceAll('-', ' ');
}

const POSSESSIVE = /^\p{L}+(?:['’]s|s['’])\s+(?=\S)/iu;

function singularKey(name: string): string {
  return twinKey(name).replace(/(?<=\p{L}{3})s$/u, '');
}

/**
 * Groups of sections that stand side by side and seem to be one: twins, a singular and its plural, or “Dresses” beside
 * “Women's dresses” when there are nobody else's. Only twins are sure, so the others are left to the owner.
 */
export function findLookalikes(siblings: readonly Section[]): Section[][] {
  const qualified = new Map<string, Set<string>>();
  for (const { name } of siblings.filter((section) => POSSESSIVE.test(section.name))) {
    const bare = singularKey(name.replace(POSSESSIVE, ''));
    qualified.set(bare, (qualified.get(bare) ?? new Set<string>()).add(singularKey(name)));
  }
  const groups = new Map<string, Section[]>();
  for (const section of siblings) {
    const own = singularKey(section.name);
    const [only = own, another] = qualified.get(own) ?? [];
    const key = another ? own : only;
    if (!groups.get(key)?.push(section)) groups.set(key, [section]);
  }
  const alike = [...groups.values()].filter((group) => group.length > 1);
  return [...alike, ...siblings.flatMap(({ children }) => findLookalikes(children))];
}
