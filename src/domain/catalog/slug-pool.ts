import { isSlug, slugify } from '../../platform/slug.js';

/** Hands out slugs that are free among one kind of row. */
export class SlugPool {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  take(name: string, wanted?: string): string {
    const base = wanted !== undefined && isSlug(wanted) ? wanted : slugify(name);
    let slug = base;
    while (this.taken.has(slug)) {
      const suffix = (this.lastSuffix.get(base) ?? 1) + 1;
      this.lastSuffix.set(base, suffix);
      slug = `${[...base].slice(0, 240).join('')}-${suffix}`;
    }
    this.taken.add(slug);
    return slug;
  }
}
