import nunjucks from 'nunjucks';

// Shortcuts in Nunjucks 3.2. Each handles only the plain case, and leaves every other to
// Nunjucks. A test compares the result with that of an untouched copy.

interface Frame {
  variables: Record<string, unknown>;
  set(name: string, value: unknown, resolveUp?: boolean): void;
  resolve(name: string, forWrite: boolean): Frame | undefined;
}

interface Node {
  typename: string;
}

interface Compiler {
  _emit(code: string): void;
  _emitFuncBegin(node: Node, name: string): void;
  _emitLoopBindings(node: Node, list: string, index: string, length: string): void;
  _compileExpression(node: Node, frame: Frame): void;
  compileLookupVal(node: { target: Node; val: Node }, frame: Frame): void;
}

type Exports = Record<string, unknown>;
type WithExports = (error: Error | null, exports?: Exports | null) => void;

interface Template {
  getExported(...values: [WithExports] | [object, Frame, WithExports]): void;
}

interface Internals {
  Template: { prototype: Template };
  compiler: { Compiler: { prototype: Compiler } };
  runtime: { Frame: { prototype: Frame } };
  lib: { escape(text: string): string };
}

/** Reading `item.name` in place lets V8 learn each object's shape, which one function for all reads cannot. */
function readMembersInPlace(compiler: Compiler): void {
  const { compileLookupVal, _emitFuncBegin } = compiler;
  compiler._emitFuncBegin = function (node, name): void {
    _emitFuncBegin.call(this, node, name);
    this._emit('var owner, member;');
  };
  compiler.compileLookupVal = function (node, frame): void {
    if (node.val.typename !== 'Literal') {
      compileLookupVal.call(this, node, frame);
      return;
    }
    this._emit('((owner = (');
    this._compileExpression(node.target, frame);
    this._emit(')) == null ? undefined : typeof (member = owner[');
    this._compileExpression(node.val, frame);
    this._emit(']) === "function" ? member.bind(owner) : member)');
  };
}

/** Nunjucks would set the seven fields of `loop` one by one, and split every name that it sets at its dots. */
function setVariablesDirectly(compiler: Compiler, frame: Frame): void {
  compiler._emitLoopBindings = function (_node, _list, at, length): void {
    this._emit(`frame.variables.loop = {
      index: ${at} + 1, index0: ${at}, revindex: ${length} - ${at}, revindex0: ${length} - ${at} - 1,
      first: ${at} === 0, last: ${at} === ${length} - 1, length: ${length} };`);
  };
  const { set } = frame;
  frame.set = function (name, value, resolveUp): void {
    if (name.includes('.')) set.call(this, name, value, resolveUp);
    else ((resolveUp && this.resolve(name, true)) || this).variables[name] = value;
  };
}

/** Every import would run its file again. One that exports only macros is run once, as docs/themes.md says. */
function keepMacros(template: Template): void {
  const { getExported } = template;
  const kept = new WeakMap<Template, Exports>();
  template.getExported = function (...values): void {
    if (values.length !== 1) getExported.apply(this, values);
    else if (kept.has(this)) values[0](null, kept.get(this));
    else {
      getExported.call(this, (error, exports) => {
        if (exports && Object.values(exports).every(isMacro)) kept.set(this, exports);
        values[0](error, exports);
      });
    }
  };
}

function isMacro(value: unknown): boolean {
  return typeof value === 'function' && value.name === 'macro';
}

const { Template, compiler, runtime, lib } = nunjucks as unknown as Internals;
readMembersInPlace(compiler.Compiler.prototype);
setVariablesDirectly(compiler.Compiler.prototype, runtime.Frame.prototype);
keepMacros(Template.prototype);

const escapeHtml = lib.escape;
lib.escape = (text) => (/[&"'<>\\]/.test(text) ? escapeHtml(text) : text);
