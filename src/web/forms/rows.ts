import type { z } from 'zod';
import { isSlug, slugify } from '../../platform/slug.js';
import * as fields from './fields.js';
import { type Form, readForm } from './form.js';

/** The last part of an address. Words are turned into a slug, and empty stays empty. */
export function slugField(): z.ZodType<string> {
  return fields.field((typed) => {
    const text = typed.trim().toLowerCase();
    return text === '' || isSlug(text) ? text : slugify(text);
  });
}

/** `{ price }` as row 2 of `variant` becomes `{ 'variant.2.price' }`. */
export function rowValues(group: string, rows: readonly object[]): Record<string, unknown> {
  return Object.fromEntries(
    rows.flatMap((row, index) =>
      Object.entries(row).map(([name, value]) => [`${group}.${index}.${name}`, value]),
    ),
  );
}

/** The rows that `rowValues` made, as posted. They end at the first index that is missing. */
export function postedRows({ values }: Form, group: string): Record<string, unknown>[] {
  const rows = new Map<string | undefined, Record<string, unknown>>();
  for (const [key, value] of Object.entries(values)) {
    const [head, index, name] = key.split('.');
    if (head === group && name) rows.set(index, { ...rows.get(index), [name]: value });
  }
  const ordered: Record<string, unknown>[] = [];
  for (let row = rows.get('0'); row; row = rows.get(String(ordered.length))) ordered.push(row);
  return ordered;
}

/** Parses each row of a group. One that is at fault is left out, and its messages are added to `form`. */
export function readRows<Row>(
  form: Form,
  group: string,
  schema: z.ZodType<Row>,
): (Row & { prefix: string })[] {
  return postedRows(form, group).flatMap((posted, index) => {
    const prefix = `${group}.${index}.`;
    const read = readForm(schema, posted);
    for (const [name, error] of Object.entries(read.form.errors)) form.errors[prefix + name] = error;
    return read.ok ? [{ ...read.data, prefix }] : [];
  });
}
