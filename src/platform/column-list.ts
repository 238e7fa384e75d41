import { isDeepStrictEqual } from 'node:util';

export interface Column<Value = unknown> {
  sqlName: string;
  sqlType: string;
  /** What a new row holds when it is given nothing else. */
  initial: Value;
  /** What a report of changes calls it. */
  label: string;
}

export function column<Value>(
  sqlName: string,
  sqlType: string,
  initial: Value,
  label: string,
): Column<Value> {
  return { sqlName, sqlType, initial, label };
}

/** A table's columns by field name, from which its type, its SQL and its comparison are derived. */
export class ColumnList<Fields> {
  readonly columns: (Column & { field: keyof Fields & string })[];
  readonly initial: Fields;

  constructor(byField: { [Field in keyof Fields]: Column<Fields[Field]> }) {
    const fields = Object.keys(byField) as (keyof Fields & string)[];
    this.columns = fields.map((field) => ({ ...byField[field], field }));
    this.initial = Object.fromEntries(this.columns.map(({ field, initial }) => [field, initial])) as Fields;
  }

  /** A field that `given` leaves undefined keeps its value. Whatever is no column is left out. */
  merge(before: Fields, given: Partial<Fields>): Fields {
    const merged = { ...this.initial };
    for (const { field } of this.columns) {
      const value: Fields[typeof field] | undefined = given[field];
      merged[field] = value === undefined ? before[field] : value;
    }
    return merged;
  }

  /** The fields of `after` that differ. */
  changed(before: Fields, after: Fields): Partial<Fields> {
    const changed: Partial<Fields> = {};
    for (const { field } of this.columns) {
      if (!isDeepStrictEqual(before[field], after[field])) changed[field] = after[field];
    }
    return changed;
  }

  /** The columns that `fields` has a value for. */
  givenIn(fields: Partial<Fields>): ColumnList<Fields>['columns'] {
    return this.columns.filter(({ field }) => fields[field] !== undefined);
  }
}
