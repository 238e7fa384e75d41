import { slugify } from '../../platform/slug.js';
import { ENGLISH, type Translator } from '../../platform/translation.js';
import { placeOf } from './former-holders.js';
import { BRAND, type CategoryPath, NAMELESS_OPTION, type NamedAttribute, nameKey } from './names.js';
import type { SectionKind } from './navigation.js';
import type { OutlineEntry } from './outline.js';
import { nameInSlug, type SectionHistory, SectionNames } from './section-names.js';
import { SlugPool } from './slug-pool.js';

/** A row that may not be stored yet: `id` is 0 until it is. */
export interface TaxonomyRow {
  id: number;
  slug: string;
  name: string;
  position: number;
}

export interface TaxonomyDepartment extends TaxonomyRow {
  description: string;
}

export interface TaxonomyCategory extends TaxonomyDepartment {
  department: TaxonomyRow;
  parent: TaxonomyCategory | undefined;
}

export interface TaxonomyAttributeType extends TaxonomyRow {
  field: string | null;
  filterable: boolean;
}

export interface TaxonomyAttributeValue extends TaxonomyRow {
  type: TaxonomyAttributeType;
  lower: number | null;
  upper: number | null;
}

export interface TaxonomyRows {
  departments: TaxonomyDepartment[];
  /** Parents come before their children. */
  categories: TaxonomyCategory[];
  types: TaxonomyAttributeType[];
  values: TaxonomyAttributeValue[];
}

export interface StoredTaxonomy extends TaxonomyRows {
  sectionHistory: SectionHistory;
}

type Details = Partial<Pick<TaxonomyDepartment, 'slug' | 'description' | 'position'>>;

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

/** Rows by owner and name. The first of two with one name wins. */
class Index<Item extends TaxonomyRow> {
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

/** Finds departments, categories, filters and filter values by name, and collects those that have to be created. */
export class Taxonomy {
  private created: TaxonomyRows = { departments: [], categories: [], types: [], values: [] };
  private readonly departments = new SectionNames<TaxonomyDepartment>();
  private readonly categories = new SectionNames<TaxonomyCategory>();
  private readonly types = new Index<TaxonomyAttributeType>();
  private readonly values = new Index<TaxonomyAttributeValue>();
  private readonly typesBySlug = new Map<string, TaxonomyAttributeType>();
  private readonly slugs = new Map<unknown, SlugPool>();
  private readonly typesWithValues: Set<TaxonomyAttributeType>;
  private nextPosition: number;

  constructor(
    private readonly stored: StoredTaxonomy,
    private readonly words: Translator = ENGLISH,
  ) {
    for (const department of stored.departments) this.departments.add(null, department);
    for (const category of stored.categories) this.indexCategory(category);
    for (const type of stored.types.filter(({ field }) => field === null)) this.indexType(type);
    for (const value of stored.values) this.values.add(value.type, value);
    this.recallSections();
    this.slugs.set('types', new SlugPool(stored.types.map(({ slug }) => slug)));
    for (const { type, slug } of stored.values) this.slugsOf(type).take(slug, slug);
    this.typesWithValues = new Set(stored.values.map(({ type }) => type));
    const ordered = [...stored.departments, ...stored.categories, ...this.typesBySlug.values()];
    this.nextPosition = ordered.reduce((last, { position }) => Math.max(last, position), 0) + 1;
  }

  /** The rows made since the last call. */
  takeCreated(): TaxonomyRows {
    const { created } = this;
    this.created = { departments: [], categories: [], types: [], values: [] };
    return created;
  }

  /** Where a product goes when it is given no category. */
  catchAll(): CategoryPath {
    return { names: [this.words.t('Other')] };
  }

  category({ department, names }: CategoryPath, details: Details = {}): TaxonomyCategory {
    const name = names.at(-1) ?? department ?? this.words.t('Catalogue');
    const parent = names.length > 1 ? this.category({ department, names: names.slice(0, -1) }) : undefined;
    const owner = parent ?? (department === undefined ? null : this.department(department));
    const known = this.categories.get(owner, name);
    if (known) return known;
    const home = parent?.department ?? this.department(department ?? this.words.t('Catalogue'));
    const category = {
      id: 0,
      name,
      slug: this.slugsOf('categories').take(name, details.slug, placeOf(home.id, parent?.id)),
      position: details.position ?? 0,
      description: details.description ?? '',
      department: home,
      parent,
    };
    this.created.categories.push(category);
    return this.indexCategory(category);
  }

  knownType(name: string): TaxonomyAttributeType | undefined {
    return this.types.get(null, name) ?? this.typesBySlug.get(slugify(name, ''));
  }

  attributeValues(attributes: readonly NamedAttribute[]): TaxonomyAttributeValue[] {
    return attributes.flatMap(({ name, values }) => values.map((value) => this.value(name, value)));
  }

  /** A variant's options as filter values. A nameless option makes no sense as a filter. */
  optionValues(optionNames: readonly string[], options: readonly string[]): TaxonomyAttributeValue[] {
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

  /** A section answers to the names that it has had, and a file's slugs take no old links from one that exists. */
  private recallSections(): void {
    const { names, slugs } = this.stored.sectionHistory;
    const rows = {
      departments: new Map(this.stored.departments.map((row) => [row.id, row])),
      categories: new Map(this.stored.categories.map((row) => [row.id, row])),
    };
    const recall = (kind: SectionKind, id: number, name: string, holder?: TaxonomyRow): void => {
      const department = kind === 'departments' && rows.departments.get(id);
      if (department) this.departments.addFormer(null, name, department);
      const category = kind === 'categories' && rows.categories.get(id);
      if (!category || !holder) return;
      this.categories.addFormer(holder, name, category);
      if (rows.departments.get(holder.id) === holder) this.categories.addFormer(null, name, category);
    };
    for (const { kind, targetId, name, holderKind, holderId } of names)
      recall(kind, targetId, name, holderKind ? rows[holderKind].get(holderId ?? 0) : undefined);
    for (const kind of ['departments', 'categories'] as const) {
      const inUse = [...this.stored[kind], ...slugs[kind].filter(({ deleted }) => !deleted)];
      for (const { id, name, slug } of inUse) {
        const category = rows.categories.get(id);
        const hinted = nameInSlug(name, slug);
        if (hinted) recall(kind, id, hinted, category?.parent ?? category?.department);
      }
      this.slugs.set(
        kind,
        new SlugPool(
          inUse.map(({ slug }) => slug),
          slugs[kind],
        ),
      );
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

  private newRow(owner: unknown, name: string, { slug, position = 0 }: Details): TaxonomyRow {
    return { id: 0, name, slug: this.slugsOf(owner).take(name, slug), position };
  }

  private indexCategory(category: TaxonomyCategory): TaxonomyCategory {
    if (!category.parent) this.categories.add(null, category);
    return this.categories.add(category.parent ?? category.department, category);
  }

  private indexType(type: TaxonomyAttributeType): TaxonomyAttributeType {
    this.typesBySlug.set(type.slug, type);
    return this.types.add(null, type);
  }

  private department(name: string, details?: Details): TaxonomyRow {
    const known = this.departments.get(null, name);
    if (known) return known;
    const row = this.newRow('departments', name, details ?? this.placed({}));
    const department = { ...row, description: details?.description ?? '' };
    this.created.departments.push(department);
    return this.departments.add(null, department);
  }

  private type(name: string, details: Details = {}, filterable = true): TaxonomyAttributeType {
    const known = this.knownType(name);
    if (known) return known;
    const shouted = /^\p{Lu}{4,}$/u.test(name) && details.slug === undefined;
    const shown = shouted ? name.replace(/(?<=^.).+/u, (rest) => rest.toLowerCase()) : name;
    const type = { ...this.newRow('types', shown, details), field: null, filterable };
    this.created.types.push(type);
    return this.indexType(type);
  }

  private value(typeName: string, name: string, details: Details = {}): TaxonomyAttributeValue {
    const type = this.type(typeName);
    return (
      this.values.get(type, name) ??
      this.addValue(type, name, { position: typeName === BRAND ? 0 : naturalPosition(name), ...details })
    );
  }

  private addValue(type: TaxonomyAttributeType, name: string, details: Details): TaxonomyAttributeValue {
    const value = { ...this.newRow(type, name, details), type, lower: null, upper: null };
    this.created.values.push(value);
    return this.values.add(type, value);
  }
}
