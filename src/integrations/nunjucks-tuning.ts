import nunjucks from 'nunjucks';

interface Frame {
  variables: Record<string, unknown>;
  set(name: string, value: unknown, resolveUp?: boolean): void;
}

interface Internals {
  runtime: { Frame: { prototype: Frame } };
  lib: { escape(text: string): string };
}

// Shortcuts for the two Nunjucks routines that took a third of a listing's rendering time.
// Each handles only the plain case, and leaves every other to Nunjucks.

const { runtime, lib } = nunjucks as unknown as Internals;
const { set } = runtime.Frame.prototype;
const escapeHtml = lib.escape;

/** Every turn of a loop sets these seven, and Nunjucks splits each name anew. */
const LOOP_FIELDS = new Map(
  ['index', 'index0', 'revindex', 'revindex0', 'first', 'last', 'length'].map((field) => [
    `loop.${field}`,
    field,
  ]),
);

runtime.Frame.prototype.set = function (
  this: Frame,
  name: string,
  value: unknown,
  resolveUp?: boolean,
): void {
  const field = LOOP_FIELDS.get(name);
  if (field) {
    this.variables.loop ??= {};
    (this.variables.loop as Record<string, unknown>)[field] = value;
  } else if (resolveUp || name.includes('.')) {
    set.call(this, name, value, resolveUp);
  } else {
    this.variables[name] = value;
  }
};

lib.escape = (text) => (/[&"'<>\\]/.test(text) ? escapeHtml(text) : text);
