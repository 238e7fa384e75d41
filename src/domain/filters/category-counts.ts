import type { Navigation } from '../catalog/navigation.js';

/** Counts products for each category. A product counts once for each category that it is in or below. */
export class CategoryCounts {
  readonly byId = new Map<number, number>();

  constructor(private readonly navigation: Navigation) {}

  /** Adds some products that are all in the same categories. */
  add(categoryIds: Iterable<number>, products: number): void {
    const holders = new Set<number>();
    for (const id of categoryIds) {
      for (const holder of this.navigation.categories.get(id)?.trail.slice(1) ?? []) holders.add(holder.id);
    }
    for (const id of holders) this.byId.set(id, (this.byId.get(id) ?? 0) + products);
  }
}
