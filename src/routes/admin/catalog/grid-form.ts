import { z } from 'zod';
import {
  type CellProblem,
  GRID_FIELDS,
  type GridCells,
  type GridEdit,
  type GridField,
} from '../../../domain/catalog/grid.js';
import { CATALOG_LIMITS } from '../../../domain/catalog/limits.js';
import { toDecimal } from '../../../platform/money.js';
import type { Message } from '../../../platform/translation.js';
import type { GridRow } from '../../../repositories/catalog/grid.js';
import * as fields from '../../../web/forms/fields.js';
import { type Form, formOf, readForm } from '../../../web/forms/form.js';
import { count } from './product-form-reading.js';

/** A cell that somebody typed in. The form has `price.12` for variant 12, beside a hidden `shown.price.12`. */
export interface TypedCell {
  id: number;
  field: GridField;
  shown: string;
  typed: string;
  error?: Message;
}

type Value = GridCells[GridField];

function textOf(field: GridField, value: Value, digits: number): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  return field === 'stock' ? String(value) : toDecimal(value, digits);
}

function schemaOf(field: GridField, digits: number): z.ZodType<Value> {
  if (field === 'sku') return fields.text({ max: CATALOG_LIMITS.sku });
  return field === 'stock' ? count : fields.optional(fields.amount(digits));
}

/** Only cells that differ from what was shown are read. One that cannot be has an `error`. */
export function readGrid(
  body: Record<string, unknown>,
  ids: number[],
  digits: number,
): { cells: TypedCell[]; edits: GridEdit[] } {
  const cells: TypedCell[] = [];
  const edits = new Map<number, GridEdit>();
  for (const field of GRID_FIELDS) {
    const schema = z.object({ value: schemaOf(field, digits) });
    for (const id of ids) {
      const [typed, shown] = [body[`${field}.${id}`], body[`shown.${field}.${id}`]];
      if (typeof typed !== 'string' || typeof shown !== 'string') continue;
      // A text field drops line breaks, which would make an imported SKU that has one look edited.
      if (typed === shown.replace(/[\r\n]/g, '')) continue;
      const [to, from] = [readForm(schema, { value: typed }), readForm(schema, { value: shown })];
      const before = field === 'sku' ? shown : from.ok ? from.data.value : undefined;
      if (to.ok && to.data.value === before) continue;
      cells.push({ id, field, typed, shown, error: to.form.errors.value });
      if (!to.ok) continue;
      const edit = edits.get(id) ?? { id, from: {}, to: {} };
      Object.assign(edit.from, { [field]: before });
      Object.assign(edit.to, { [field]: to.data.value });
      edits.set(id, edit);
    }
  }
  return { cells, edits: [...edits.values()] };
}

/** What is stored now, under what was typed. A cell in conflict counts as shown, so saving again replaces it. */
export function gridForm(
  rows: GridRow[],
  digits: number,
  cells: TypedCell[] = [],
  problems: CellProblem[] = [],
): Form {
  const form = formOf();
  function put(name: string, typed: string, shown: string): void {
    form.values[name] = typed;
    form.values[`shown.${name}`] = shown;
  }
  for (const row of rows) {
    for (const field of GRID_FIELDS) {
      const text = textOf(field, row[field], digits);
      put(`${field}.${row.id}`, text, text);
    }
  }
  for (const { id, field, typed, shown, error } of cells) {
    put(`${field}.${id}`, typed, shown);
    if (error) form.errors[`${field}.${id}`] = error;
  }
  for (const problem of problems) {
    const name = `${problem.field}.${problem.id}`;
    if ('reason' in problem) form.errors[name] ??= { text: problem.reason };
    else {
      const now = textOf(problem.field, problem.now, digits);
      form.values[`shown.${name}`] = now;
      form.errors[name] = {
        text: now
          ? 'It became {now} meanwhile. Save again to replace that.'
          : 'It was emptied meanwhile. Save again to fill it.',
        values: { now },
      };
    }
  }
  return form;
}
