import { ENGLISH, type Translator } from '../../platform/translation.js';
import { type FilterRows, FilterTaxonomy, type TaxonomyValue } from '../filters/filter-taxonomy.js';
import type { FilterHistory } from '../filters/history.js';
import { placeOf } from './former-holders.js';
import { type CategoryPath, NAMELESS_OPTION, type NamedAttribute } from './names.js';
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
  descriptionHtml?: string | undefined;
}

export interface TaxonomyCategory extends TaxonomyDepartment {
  department: TaxonomyRow;
  parent: TaxonomyCategory | undefined;
}

interface SectionRows {
  departments: TaxonomyDepartment[];
  /** Parents come before their children. */
  categories: TaxonomyCategory[];
}

export type TaxonomyRows = SectionRows & FilterRows;

export interface StoredTaxonomy extends TaxonomyRows {
  sectionHistory: SectionHistory;
  filterHistory: FilterHistory;
}

type Details = Partial<Pick<TaxonomyDepartment, 'slug' | 'description' | 'descriptionHtml' | 'position'>>;

/** Finds departments, categories, filters and filter values by name, and collects those that have to be created. */
export class Taxonomy {
  readonly filters: FilterTaxonomy;
  private created: SectionRows = { departments: [], categories: [] };
  private readonly departments = new SectionNames<TaxonomyDepartment>();
  private readonly categories = new SectionNames<TaxonomyCategory>();
  private readonly slugs = new Map<unknown, SlugPool>();

  private nextPosition: number;

  constructor(
    private readonly stored: StoredTaxonomy,
    private readonly words: Translator = ENGLISH,
  ) {
    for (const department of stored.departments) this.departments.add(null, department);
    for (const category of stored.categories) this.indexCategory(category);
    this.recallSections();
    this.filters = new FilterTaxonomy(stored, stored.filterHistory);
    const ordered = [
      ...stored.departments,
      ...stored.categories,
      ...stored.types.filter(({ field }) => field === null),
    ];
    this.nextPosition = ordered.reduce((last, { position }) => Math.max(last, position), 0) + 1;
  }

  /** The rows made since the last call. */
  takeCreated(): TaxonomyRows {
    const { created } = this;
    this.created = { departments: [], categories: [] };
    return { ...created, ...this.filters.takeCreated() };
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
      descriptionHtml: details.descriptionHtml,
      department: home,
      parent,
    };
    this.created.categories.push(category);
    return this.indexCategory(category);
  }

  attributeValues(attributes: readonly NamedAttribute[]): TaxonomyValue[] {
    return attributes.flatMap(({ name, values }) => values.map((value) => this.filters.value(name, value)));
  }

  /** A variant's options as filter values. A nameless option makes no sense as a filter. */
  optionValues(optionNames: readonly string[], options: readonly string[]): TaxonomyValue[] {
    return optionNames.flatMap((name, at) =>
      options[at] && name !== NAMELESS_OPTION ? this.filters.value(name, options[at]) : [],
    );
  }

  extend(outline: OutlineEntry[]): void {
    for (const [at, entry] of outline.entries()) {
      if (entry.kind === 'department') this.department(entry.name, this.placed(entry));
      else if (entry.kind === 'attribute') this.filters.outlineType(entry, this.nextPosition++);
      else if (entry.kind === 'value') this.filters.outlineValue(entry, at + 1);
      else if (entry.kind === 'range') this.filters.outlineRange(entry, at + 1);
      else {
        const names = [...(entry.parents ?? []), entry.name];
        this.category({ department: entry.department, names }, this.placed(entry));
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

  private department(name: string, details?: Details): TaxonomyRow {
    const known = this.departments.get(null, name);
    if (known) return known;
    const row = this.newRow('departments', name, details ?? this.placed({}));
    const department = {
      ...row,
      description: details?.description ?? '',
      descriptionHtml: details?.descriptionHtml,
    };
    this.created.departments.push(department);
    return this.departments.add(null, department);
  }
}
