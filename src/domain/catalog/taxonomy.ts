import { slugify } from '../../platform/slug.js';
import { ENGLISH, type Translator } from '../../platform/translation.js';
import {
  type AttributeRecord,
  BRAND,
  type CategoryPath,
  NAMELESS_OPTION,
  nameKey,
  type OutlineEntry,
} from './product-record.js';
import { SlugPool } from './slug-pool.js';

/** A row that may not be stored yet: `id` is 0 until it is. */
export interface Term {
  id: number;
  slug: string;
  name: string;
  position: number;
}

export interface DepartmentTerm extends Term {
  description: string;
}

export interface CategoryTerm extends DepartmentTerm {
  department: Term;
  parent: CategoryTerm | undefined;
}

export interface TypeTerm extends Term {
  field: string | null;
  filterable: boolean;
}

export interface ValueTerm extends Term {
  type: TypeTerm;
  lower: number | null;
  upper: number | null;
}

export interface Terms {
  departments: DepartmentTerm[];
  /** Parents come before their children. */
  categories: CategoryTerm[];
  types: TypeTerm[];
  values: ValueTerm[];
}

type Details = Partial<Pick<DepartmentTerm, 'slug' | 'description' | 'position'>>;

const LETTER_SIZES = [
  /^(xxxs|3xs)$/,
  /^(xxs|2xs|xx-small)$/,
  /^(xs|x-small|extra small)$/,
  /^(s|small)$/,
  /^s\/m$/,
  /^(m|medium)$/,
  /^m\/l$/,
  /^(l|large)$/,
  /^l\/xl$/,
  /^(xl|x-large|extra large)$/,
  /^(xxl|2xl|xx-large)$/,
  /^(xxxl|3xl)$/,
  /^4xl$/,
];

/** Sizes sort from small to large. Everything else has position 0, and so sorts by name. */
function naturalPosition(name: string): number {
  const letter = LETTER_SIZES.findIndex((size) => size.test(nameKey(name)));
  if (letter >= 0) return letter - LETTER_SIZES.length;
  const number = /^(\d{1,6}(?:[.,]\d+)?) ?\p{L}{0,2}$/u.exec(name)?.[1];
  return number ? Math.round(Number(number.replace(',', '.')) * 100) : 0;
}

/** Terms by owner and name. The first of two with one name wins. */
class Index<Item extends Term> {
  private readonly owners = new Map<unknown, Map<string, Item>>();

  get(owner: unknown, name: string): Item | undefined {
    return this.owners.get(owner)?.get(nameKey(name));
  }

  add(owner: unknown, item: Item): Item {
    const named = this.owners.get(owner) ?? new Map<string, Item>();
    this.owners.set(owner, named);
    if (!named.has(nameKey(item.name))) named.set(nameKey(item.name), item);
    return item;
  }
}

/** Turns the names in records into the shop's terms, and collects those that have to be created. */
export class Taxonomy {
  private fresh: Terms = { departments: [], categories: [], types: [], values: [] };
  private readonly departments = new Index<DepartmentTerm>();
  private readonly categories = new Index<CategoryTerm>();
  private readonly types = new Index<TypeTerm>();
  private readonly values = new Index<ValueTerm>();
  private readonly typesBySlug = new Map<string, TypeTerm>();
  private readonly slugs = new Map<unknown, SlugPool>();
  private readonly typesWithValues: Set<TypeTerm>;
  private nextPosition: number;

  constructor(
    private readonly stored: Terms,
    private readonly words: Translator = ENGLISH,
  ) {
    for (const department of stored.departments) this.departments.add(null, department);
    for (const category of stored.categories) this.indexCategory(category);
    for (const type of stored.types.filter(({ field }) => field === null)) this.indexType(type);
    for (const value of stored.values) this.values.add(value.type, value);
    for (const kind of ['departments', 'categories', 'types'] as const) {
      this.slugs.set(kind, new SlugPool(stored[kind].map(({ slug }) => slug)));
    }
    for (const { type, slug } of stored.values) this.slugsOf(type).take(slug, slug);
    this.typesWithValues = new Set(stored.values.map(({ type }) => type));
    const ordered = [...stored.departments, ...stored.categories, ...this.typesBySlug.values()];
    this.nextPosition = ordered.reduce((last, { position }) => Math.max(last, position), 0) + 1;
  }

  /** The terms made since the last call. */
  takeFresh(): Terms {
    const { fresh } = this;
    this.fresh = { departments: [], categories: [], types: [], values: [] };
    return fresh;
  }

  /** Where a product goes when its record names no category. */
  catchAll(): CategoryPath {
    return { names: [this.words.t('Other')] };
  }

  category({ department, names }: CategoryPath, details: Details = {}): CategoryTerm {
    const name = names.at(-1) ?? department ?? this.words.t('Catalogue');
    const parent = names.length > 1 ? this.category({ department, names: names.slice(0, -1) }) : undefined;
    const owner = parent ?? (department === undefined ? null : this.department(department));
    const known = this.categories.get(owner, name);
    if (known) return known;
    const category = {
      ...this.term('categories', name, details),
      description: details.description ?? '',
      department: parent?.department ?? this.department(department ?? this.words.t('Catalogue')),
      parent,
    };
    this.fresh.categories.push(category);
    return this.indexCategory(category);
  }

  knownType(name: string): TypeTerm | undefined {
    return this.types.get(null, name) ?? this.typesBySlug.get(slugify(name, ''));
  }

  attributeValues(attributes: readonly AttributeRecord[]): ValueTerm[] {
    return attributes.flatMap(({ name, values }) => values.map((value) => this.value(name, value)));
  }

  /** A variant's options as filter values. A nameless option makes no sense as a filter. */
  optionValues(optionNames: readonly string[], options: readonly string[]): ValueTerm[] {
    return optionNames.flatMap((name, at) =>
      options[at] && name !== NAMELESS_OPTION ? this.value(name, options[at]) : [],
    );
  }

  extend(outline: OutlineEntry[]): void {
    let order = 0;
    for (const entry of outline) {
      const details = { ...entry, position: ++order };
      if (entry.kind === 'department') this.department(entry.name, this.placed(entry));
      else if (entry.kind === 'attribute') this.type(entry.name, this.placed(entry), entry.filterable);
      else if (entry.kind === 'value')
        this.value(entry.attribute, entry.name, { ...details, position: entry.position ?? order });
      else if (entry.kind === 'category') {
        const names = [...(entry.parents ?? []), entry.name];
        this.category({ department: entry.department, names }, this.placed(entry));
      } else {
        // A second set of ranges would overlap the shop's own.
        const type = this.stored.types.find(({ field }) => field === entry.field);
        if (!type || this.typesWithValues.has(type) || this.values.get(type, entry.name)) continue;
        Object.assign(this.addValue(type, entry.name, details), {
          lower: entry.lower ?? null,
          upper: entry.upper ?? null,
        });
      }
    }
  }

  private placed(details: Details): Details {
    return { ...details, position: this.nextPosition++ };
  }

  private slugsOf(owner: unknown): SlugPool {
    const pool = this.slugs.get(owner) ?? new SlugPool();
    this.slugs.set(owner, pool);
    return pool;
  }

  private term(owner: unknown, name: string, { slug, position = 0 }: Details): Term {
    return { id: 0, name, slug: this.slugsOf(owner).take(name, slug), position };
  }

  private indexCategory(category: CategoryTerm): CategoryTerm {
    if (!category.parent) this.categories.add(null, category);
    return this.categories.add(category.parent ?? category.department, category);
  }

  private indexType(type: TypeTerm): TypeTerm {
    this.typesBySlug.set(type.slug, type);
    return this.types.add(null, type);
  }

  private department(name: string, details?: Details): Term {
    const known = this.departments.get(null, name);
    if (known) return known;
    const term = this.term('departments', name, details ?? this.placed({}));
    const department = { ...term, description: details?.description ?? '' };
    this.fresh.departments.push(department);
    return this.departments.add(null, department);
  }

  private type(name: string, details: Details = {}, filterable = true): TypeTerm {
    const known = this.knownType(name);
    if (known) return known;
    const shouted = /^\p{Lu}{4,}$/u.test(name) && details.slug === undefined;
    const shown = shouted ? name.replace(/(?<=^.).+/u, (rest) => rest.toLowerCase()) : name;
    const type = { ...this.term('types', shown, details), field: null, filterable };
    this.fresh.types.push(type);
    return this.indexType(type);
  }

  private value(typeName: string, name: string, details: Details = {}): ValueTerm {
    const type = this.type(typeName);
    return (
      this.values.get(type, name) ??
      this.addValue(type, name, { position: typeName === BRAND ? 0 : naturalPosition(name), ...details })
    );
  }

  private addValue(type: TypeTerm, name: string, details: Details): ValueTerm {
    const value = { ...this.term(type, name, details), type, lower: null, upper: null };
    this.fresh.values.push(value);
    return this.values.add(type, value);
  }
}
