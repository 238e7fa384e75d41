import { groupBy } from '../../platform/group-by.js';
import { isSlug, slugify } from '../../platform/slug.js';
import { plainCharacters, twinKey } from '../catalog/names.js';
import { type Bounds, type Former, type FormerValue, haveSameBounds, isRange } from './history.js';

/** A filter or a value that wants a slug. It has no `id` until it is stored. */
export interface Claimant extends Partial<Bounds> {
  id?: number;
  name: string;
}

type Holder = Former & Partial<FormerValue>;

const SIGN_WORDS: [RegExp, string][] = [
  [/(?<=[\p{L}\p{N}]\+*)\+(?![\p{L}\p{N}])/gu, ' plus '],
  [/(?<=^\p{L}{1,2})-$|^-(?=\d)/gu, ' minus '],
  [/(?<=^\p{L})#/gu, ' sharp '],
];

/** A slug that spells out the signs which tell A+ from A- and C++ from C#. */
export function slugOfName(name: string, fallback?: string): string {
  const plain = plainCharacters(name);
  const spelt = SIGN_WORDS.reduce((text, [sign, word]) => text.replace(sign, word), plain);
  return slugify(spelt === plain ? name : spelt, fallback);
}

/** The slugs of a shop's filters, or of one filter's values. Nothing new is given one that old links use. */
export class FilterSlugs {
  private readonly current: Map<string, { id: number; name: string }>;
  private readonly former: Map<string, Holder[]>;
  private readonly lastSuffix = new Map<string, number>();

  /** `isAlive` says whether anything still has an id. */
  constructor(
    current: readonly { id: number; slug: string; name: string }[],
    former: readonly Holder[],
    private readonly isAlive: (id: number) => boolean,
  ) {
    this.current = new Map(current.map((row) => [row.slug, row]));
    this.former = groupBy(former, ({ slug }) => slug);
  }

  /** Why the claimant cannot have the slug, if it cannot. */
  obstacle(slug: string, claimant: Claimant): 'in-use' | 'in-old-links' | undefined {
    const holder = this.current.get(slug);
    if (holder) return claimant.id && holder.id === claimant.id ? undefined : 'in-use';
    return this.mayInherit(claimant, this.former.get(slug) ?? []) ? undefined : 'in-old-links';
  }

  take(claimant: Claimant, wanted?: string): string {
    const base = wanted !== undefined && isSlug(wanted) ? wanted : slugOfName(claimant.name);
    let slug = base;
    while (this.obstacle(slug, claimant)) {
      const suffix = (this.lastSuffix.get(base) ?? 1) + 1;
      this.lastSuffix.set(base, suffix);
      slug = `${[...base].slice(0, 240).join('')}-${suffix}`;
    }
    this.current.set(slug, { id: claimant.id ?? 0, name: claimant.name });
    return slug;
  }

  /** A row may take back its own slug, and one that was deleted may be made again under a name that it had. */
  private mayInherit(claimant: Claimant, holders: Holder[]): boolean {
    const [last] = holders;
    if (!last) return true;
    if (isRange(last)) return haveSameBounds(claimant, last);
    // Links through a merged filter's slug go by the slugs that its values had, so no other filter may have it.
    if (this.isAlive(last.successorId)) return (last.typeId ? last.successorId : last.id) === claimant.id;
    const key = twinKey(claimant.name);
    return holders.some(({ id, name }) => id === last.id && name !== null && twinKey(name) === key);
  }
}
