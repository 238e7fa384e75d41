import { parseAst } from 'vitest/node';
import { filesIn, nodesOf, templateNodes, templateStrings } from './sources.js';

export interface Sentence {
  /** The key in a language's file. */
  text: string;
  /** The singular of a counted sentence. */
  one?: string;
  file: string;
}

interface ScriptNode {
  type?: string;
  name?: string;
  value?: unknown;
  callee?: ScriptNode;
  property?: ScriptNode;
  arguments?: ScriptNode[];
  consequent?: ScriptNode;
  alternate?: ScriptNode;
}

/** `strings` has, for each argument, the literals that it can be. */
function sentencesOfCall(name: unknown, [first = [], second = []]: string[][], file: string): Sentence[] {
  if (name === 'tn') return second.map((text, index) => ({ text, one: first[index] ?? text, file }));
  return name === 't' || name === 'message' ? first.map((text) => ({ text, file })) : [];
}

function scriptStrings(node: ScriptNode | undefined): string[] {
  if (node?.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(scriptStrings);
  return node?.type === 'Literal' && typeof node.value === 'string' ? [node.value] : [];
}

export function sentencesInScript({ file, source }: { file: string; source: string }) {
  if (!/\b(t|tn|message)\(/.test(source)) return [];
  return [...nodesOf<ScriptNode>(parseAst(source, { lang: 'ts' }))].flatMap(({ callee, arguments: given }) =>
    sentencesOfCall(callee?.name ?? callee?.property?.name, given?.map(scriptStrings) ?? [], file),
  );
}

export function sentencesInTemplate({ file, source }: { file: string; source: string }) {
  return templateNodes(source)
    .filter((node) => node.typename === 'FunCall')
    .flatMap(({ name, args }) =>
      sentencesOfCall(name?.value, args?.children.map(templateStrings) ?? [], file),
    );
}

/** Names of the filters that every shop starts with: the capitalised strings that the schema inserts. */
function seededFilterNames() {
  return filesIn('migrations', '.sql').flatMap(({ file, source }) =>
    (source.match(/^INSERT INTO attribute_(types|values)\b[^;]+/gm) ?? [])
      .flatMap((insert) => [...insert.matchAll(/'([^']*)'/g)].map(([, text = '']) => text))
      .filter((text) => /[A-Z ]/.test(text))
      .map((text) => ({ text, file })),
  );
}

/** Filter names are the owner's data, but pass through `t`, so that an English export reads well. */
const USUAL_FILTER_NAMES = [
  'Brand',
  'Color',
  'Colour',
  'Material',
  'Size',
  'Style',
  'Tags',
  'Type',
  'Vendor',
];

/** The admin is written in plain English and marks nothing, so every marked sentence needs translating. */
export function shopSentences(): Sentence[] {
  return [
    ...filesIn('views', '.njk').flatMap(sentencesInTemplate),
    ...filesIn('src', '.ts').flatMap(sentencesInScript),
    ...seededFilterNames(),
    ...USUAL_FILTER_NAMES.map((text) => ({ text, file: 'test/locales/sentences.ts' })),
  ];
}
