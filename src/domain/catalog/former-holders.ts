import { twinKey } from './names.js';
import type { SectionKind } from './navigation.js';

/** A department or category as the place of another, such as `categories 7`. */
export type Place = `${SectionKind} ${number}`;

/** The department, category or product that links to a slug lead to, while nothing has that slug. */
export interface FormerHolder {
  slug: string;
  id: number;
  name: string;
  /** It was deleted, and not renamed or merged. */
  deleted: boolean;
  /** For a deleted category: what held it, if that still exists. */
  place: Place | null;
}

export interface Newcomer {
  /** Absent until it is stored. */
  id?: number;
  name: string;
  /** For a category: what holds it. */
  place?: Place;
}

export function placeOf(departmentId: number, parentId: number | null | undefined): Place {
  return typeof parentId === 'number' ? `categories ${parentId}` : `departments ${departmentId}`;
}

/**
 * Whether a slug that is made from a name may be one that old links use. It may for the row that they lead to, and
 * for one that was deleted and is now made again: with its name, and not in another place while its own exists.
 */
export function mayInherit(newcomer: Newcomer, former: FormerHolder | undefined): boolean {
  if (!former || former.id === newcomer.id) return true;
  const isElsewhere = former.place !== null && former.place !== newcomer.place;
  return former.deleted && !isElsewhere && twinKey(former.name) === twinKey(newcomer.name);
}
