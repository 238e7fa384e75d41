export type Direction = 'up' | 'down';

/** `ids` with one of them moved a step. */
export function moved(ids: readonly number[], id: number, direction: Direction): number[] {
  const from = ids.indexOf(id);
  if (from < 0) return [...ids];
  return ids.toSpliced(from, 1).toSpliced(Math.max(0, from + (direction === 'up' ? -1 : 1)), 0, id);
}

/** Puts each item that was given another place (from 1) there. The rest keep their order around them. */
export function placed<Item>(
  items: readonly Item[],
  placeOf: (item: Item) => number | null | undefined,
): Item[] {
  const wishes = items.map((item, index) => ({ item, now: index + 1, wanted: placeOf(item) ?? index + 1 }));
  const ordered = wishes.filter(({ now, wanted }) => now === wanted).map(({ item }) => item);
  const moving = wishes.filter(({ now, wanted }) => now !== wanted).sort((a, b) => a.wanted - b.wanted);
  for (const { item, wanted } of moving) ordered.splice(wanted - 1, 0, item);
  return ordered;
}
