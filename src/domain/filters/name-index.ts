import { groupBy } from '../../platform/group-by.js';
import { slugify } from '../../platform/slug.js';
import { nameKey, twinKey } from '../catalog/names.js';
import type { Former } from './history.js';
import { slugOfName } from './slugs.js';

interface Named {
  id: number;
  slug: string;
  name: string;
}

/** What an item is called, or once was. */
interface Alias<Item> extends Pick<Former, 'slug' | 'name'> {
  item: Item;
}

/** Whether the name would be given this slug, perhaps with a number to set it apart. */
function isMadeFrom(slug: string, name: string): boolean {
  const stems = [slug, slug.replace(/-\d+$/, '')];
  return stems.includes(slugify(name)) || stems.includes(slugOfName(name));
}

function keepFirst<Item>(items: Map<string, Item>, key: string, item: Item): void {
  if (!items.has(key)) items.set(key, item);
}

/**
 * Finds a filter, or a value of one filter, by a name that a product uses. A shop may have twins that its owner has
 * not merged, so the very name comes before its other spellings. A current name comes before a former one.
 */
export class NameIndex<Item extends Named> {
  private readonly aliases: Alias<Item>[];
  private readonly exact = new Map<string, Item>();
  /** Made when a name is first missed, which most saves never do. */
  private loose: Map<string, Item> | undefined;

  constructor(items: readonly Item[], formers: readonly Former[]) {
    const byId = new Map(items.map((item) => [item.id, item]));
    this.aliases = items.map((item) => ({ item, slug: item.slug, name: item.name }));
    for (const { successorId, slug, name } of formers) {
      const item = byId.get(successorId);
      if (item) this.aliases.push({ item, slug, name });
    }
    for (const { item, name } of this.aliases) if (name !== null) keepFirst(this.exact, nameKey(name), item);
  }

  get(name: string): Item | undefined {
    const exact = this.exact.get(nameKey(name));
    if (exact) return exact;
    this.loose ??= this.looseKeys();
    return this.loose.get(`twin ${twinKey(name)}`) ?? this.loose.get(`slug ${slugOfName(name, '')}`);
  }

  add(item: Item, formerNames: readonly string[] = []): Item {
    this.loose ??= this.looseKeys();
    this.exact.set(nameKey(item.name), item);
    for (const name of [item.name, ...formerNames]) {
      keepFirst(this.exact, nameKey(name), item);
      keepFirst(this.loose, `twin ${twinKey(name)}`, item);
    }
    return item;
  }

  private looseKeys(): Map<string, Item> {
    const keys = new Map<string, Item>();
    for (const { item, name } of this.aliases)
      if (name !== null) keepFirst(keys, `twin ${twinKey(name)}`, item);
    // The first release kept no names. A slug that no known name gives is all that is left of one.
    for (const [item, aliases] of groupBy(this.aliases, (alias) => alias.item)) {
      for (const { slug } of aliases) {
        if (aliases.some(({ name }) => name !== null && isMadeFrom(slug, name))) continue;
        keepFirst(keys, `slug ${slug}`, item);
        keepFirst(keys, `twin ${twinKey(slug.replaceAll('-', ' '))}`, item);
      }
    }
    return keys;
  }
}
