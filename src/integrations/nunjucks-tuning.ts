import nunjucks from 'nunjucks';

interface Frame {
  variables: Record<string, unknown>;
  set(name: string, value: unknown, resolveUp?: boolean): void;
  resolve(name: string, forWrite: boolean): Frame | undefined;
}

interface Compiler {
  _emitLine(code: string): void;
  _emitLoopBindings(node: unknown, list: string, index: string, length: string): void;
}

interface Internals {
  compiler: { Compiler: { prototype: Compiler } };
  runtime: { Frame: { prototype: Frame } };
  lib: { escape(text: string): string };
}

// Shortcuts for the three Nunjucks routines that took a third of a listing's rendering time.
// Each handles only the plain case, and leaves every other to Nunjucks.

const { compiler, runtime, lib } = nunjucks as unknown as Internals;
const { set } = runtime.Frame.prototype;
const escapeHtml = lib.escape;

/** Nunjucks would set the seven fields one by one, at every turn of every loop. */
compiler.Compiler.prototype._emitLoopBindings = function (
  this: Compiler,
  _node: unknown,
  _list: string,
  at: string,
  length: string,
): void {
  this._emitLine(`frame.variables.loop = {
    index: ${at} + 1, index0: ${at}, revindex: ${length} - ${at}, revindex0: ${length} - ${at} - 1,
    first: ${at} === 0, last: ${at} === ${length} - 1, length: ${length} };`);
};

/** Nunjucks would split every name at its dots. */
runtime.Frame.prototype.set = function (
  this: Frame,
  name: string,
  value: unknown,
  resolveUp?: boolean,
): void {
  if (name.includes('.')) set.call(this, name, value, resolveUp);
  else ((resolveUp && this.resolve(name, true)) || this).variables[name] = value;
};

lib.escape = (text) => (/[&"'<>\\]/.test(text) ? escapeHtml(text) : text);
