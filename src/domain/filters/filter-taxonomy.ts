import { groupBy } from '../../platform/group-by.js';
import { nameKey } from '../catalog/names.js';
import type { OutlineEntry } from '../catalog/outline.js';
import type { Display } from './display.js';
import type { Bounds, FilterHistory } from './history.js';
import { NameIndex } from './name-index.js';
import { FilterSlugs, slugOfName } from './slugs.js';

/** A row that may not be stored yet: `id` is 0 until it is. */
interface FilterRow {
  id: number;
  slug: string;
  name: string;
  position: number;
  /** For a new row: what an imported file says that it used to be called. */
  formerNames?: string[];
}

export interface TaxonomyType extends FilterRow {
  field: string | null;
  filterable: boolean;
  display: Display | null;
}

export interface TaxonomyValue extends FilterRow, Bounds {
  type: TaxonomyType;
  swatch: string | null;
  group: TaxonomyValue | undefined;
}

export interface FilterRows {
  types: TaxonomyType[];
  values: TaxonomyValue[];
}

type Entry<Kind> = Extract<OutlineEntry, { kind: Kind }>;

interface Siblings<Item extends FilterRow> {
  names: NameIndex<Item>;
  slugs: FilterSlugs;
}

/** An outline lists a shop as it is, so two of its entries stay two even if they are twins. */
function isAnother(known: FilterRow | undefined, { name }: { name: string }): boolean {
  return !known || (known.id === 0 && nameKey(known.name) !== nameKey(name));
}

/** Finds filters and their values by name, and collects those that have to be created. */
export class FilterTaxonomy {
  private created: FilterRows = { types: [], values: [] };
  private readonly types: Siblings<TaxonomyType>;
  private readonly typesBySlug: Map<string, TaxonomyType>;
  private readonly values = new Map<TaxonomyType, Siblings<TaxonomyValue>>();
  private readonly storedValues: Map<TaxonomyType, TaxonomyValue[]>;
  private readonly valueIds: Set<number>;

  constructor(
    private readonly stored: FilterRows,
    private readonly history: FilterHistory,
  ) {
    const assigned = stored.types.filter(({ field }) => field === null);
    const typeIds = new Set(stored.types.map(({ id }) => id));
    this.types = {
      names: new NameIndex(assigned, history.formerTypes),
      slugs: new FilterSlugs(stored.types, history.formerTypes, (id) => typeIds.has(id)),
    };
    this.typesBySlug = new Map(assigned.map((type) => [type.slug, type]));
    this.storedValues = groupBy(stored.values, ({ type }) => type);
    this.valueIds = new Set(stored.values.map(({ id }) => id));
  }

  /** The rows made since the last call. */
  takeCreated(): FilterRows {
    const { created } = this;
    this.created = { types: [], values: [] };
    return created;
  }

  knownType(name: string): TaxonomyType | undefined {
    return this.types.names.get(name) ?? this.typesBySlug.get(slugOfName(name, ''));
  }

  knownValue(typeName: string, name: string): TaxonomyValue | undefined {
    const type = this.knownType(typeName);
    return type && this.valuesOf(type).names.get(name);
  }

  value(typeName: string, name: string): TaxonomyValue {
    const type = this.type(typeName);
    return this.valuesOf(type).names.get(name) ?? this.addValue(type, { name });
  }

  outlineType(entry: Entry<'attribute'>, position: number): void {
    if (isAnother(this.knownType(entry.name), entry)) this.addType({ ...entry, position });
  }

  outlineValue(entry: Entry<'value'>, position: number): void {
    const type = this.type(entry.attribute);
    const { names } = this.valuesOf(type);
    if (!isAnother(names.get(entry.name), entry)) return;
    const group = entry.group === undefined ? undefined : names.get(entry.group);
    this.addValue(type, { ...entry, position: entry.position ?? position, group: group?.group ?? group });
  }

  outlineRange({ field, name, slug, lower = null, upper = null }: Entry<'range'>, position: number): void {
    const type = this.stored.types.find((candidate) => candidate.field === field);
    // A second set of ranges would overlap the shop's own.
    if (!type || this.storedValues.has(type) || !isAnother(this.valuesOf(type).names.get(name), { name }))
      return;
    this.addValue(type, { name, slug, position, lowerBound: lower, upperBound: upper });
  }

  private valuesOf(type: TaxonomyType): Siblings<TaxonomyValue> {
    let siblings = this.values.get(type);
    if (!siblings) {
      const values = this.storedValues.get(type) ?? [];
      const { formerValues } = this.history;
      const former = formerValues.filter(({ typeId }) => typeId === type.id);
      siblings = {
        names: new NameIndex(values, formerValues),
        slugs: new FilterSlugs(values, former, (id) => this.valueIds.has(id)),
      };
      this.values.set(type, siblings);
    }
    return siblings;
  }

  private type(name: string): TaxonomyType {
    const known = this.knownType(name);
    if (known) return known;
    const isShouted = /^\p{Lu}{4,}$/u.test(name);
    return this.addType({
      name: isShouted ? name.replace(/(?<=^.).+/u, (rest) => rest.toLowerCase()) : name,
    });
  }

  private addType(details: Partial<TaxonomyType> & { name: string }): TaxonomyType {
    const { name, position = 0, filterable = true, display = null, formerNames } = details;
    const slug = this.types.slugs.take({ name }, details.slug);
    const type = { id: 0, name, slug, position, field: null, filterable, display, formerNames };
    this.created.types.push(type);
    this.typesBySlug.set(slug, type);
    return this.types.names.add(type, formerNames);
  }

  private addValue(type: TaxonomyType, details: Partial<TaxonomyValue> & { name: string }): TaxonomyValue {
    const {
      name,
      position = 0,
      lowerBound = null,
      upperBound = null,
      swatch = null,
      group,
      formerNames,
    } = details;
    const { names, slugs } = this.valuesOf(type);
    const slug = slugs.take({ name, lowerBound, upperBound }, details.slug);
    const value = { id: 0, type, name, slug, position, lowerBound, upperBound, swatch, group, formerNames };
    this.created.values.push(value);
    return names.add(value, formerNames);
  }
}
