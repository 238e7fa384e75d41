import { isSlug, slugify } from '../../platform/slug.js';
import { type FormerHolder, mayInherit, type Place } from './former-holders.js';

/** Hands out slugs that are free among one kind of row. One that it makes up takes over no old links. */
export class SlugPool {
  private readonly taken: Set<string>;
  private readonly former: Map<string, FormerHolder>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = [], former: readonly FormerHolder[] = []) {
    this.taken = new Set(taken);
    this.former = new Map(former.map((holder) => [holder.slug, holder]));
  }

  take(name: string, wanted?: string, place?: Place): string {
    const base = wanted !== undefined && isSlug(wanted) ? wanted : slugify(name);
    let slug = base;
    while (this.taken.has(slug) || (slug !== wanted && !mayInherit({ name, place }, this.former.get(slug)))) {
      const suffix = (this.lastSuffix.get(base) ?? 1) + 1;
      this.lastSuffix.set(base, suffix);
      slug = `${[...base].slice(0, 240).join('')}-${suffix}`;
    }
    this.taken.add(slug);
    return slug;
  }
}
