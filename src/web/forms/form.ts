import type { z } from 'zod';
import type { Failure } from '../../platform/result.js';
import { type Message, message, type Placeholders } from '../../platform/translation.js';
import { withoutNul } from './request.js';

/** What `components/form.njk` draws: each field's text as typed, and the message beside it. */
export interface Form {
  values: Record<string, unknown>;
  /** By field name. The key `form` is for a message about the whole form. */
  errors: Record<string, Message>;
}

export type ReadForm<Data> = { ok: true; data: Data; form: Form } | { ok: false; form: Form };

/** The status of a page that shows a rejected form again. */
export const REJECTED = 422;

export function formOf(values: object = {}): Form {
  return { values: { ...values }, errors: {} };
}

export function withError(form: Form, field: string, error: Message): Form {
  return { ...form, errors: { ...form.errors, [field]: error } };
}

/** Puts the failure's message beside its field, or else above the form. */
export function withFailure(form: Form, { field = 'form', message }: Failure): Form {
  return withError(form, field, message);
}

function clean(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(clean);
  return typeof value === 'string' ? withoutNul(value).replaceAll('\r\n', '\n') : value;
}

/** Parses a posted body with a schema built from `fields.ts`. */
export function readForm<Data>(schema: z.ZodType<Data>, body: object | undefined): ReadForm<Data> {
  const form = formOf(Object.fromEntries(Object.entries(body ?? {}).map(([name, v]) => [name, clean(v)])));
  const parsed = schema.safeParse(form.values);
  if (parsed.success) return { ok: true, data: parsed.data, form };
  for (const issue of parsed.error.issues) {
    form.errors[issue.path.join('.') || 'form'] ??=
      issue.code === 'custom'
        ? { text: issue.message, values: issue.params as Placeholders }
        : message('This is not a valid value.');
  }
  return { ok: false, form };
}
