import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import nunjucks from 'nunjucks';
import { packagePath } from '../../src/platform/package-path.js';

/** As much of Nunjucks' syntax tree as the checks read. The package publishes no types for it. */
export interface TemplateNode {
  typename: string;
  value?: unknown;
  name?: TemplateNode;
  body?: TemplateNode;
  else_?: TemplateNode;
  left?: TemplateNode;
  right?: TemplateNode;
  children?: TemplateNode[];
  args?: { children: TemplateNode[] };
}

const { parser } = nunjucks as unknown as { parser: { parse(source: string): TemplateNode } };

export function filesIn(folder: string, extension: string) {
  return readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => ({
      file: `${folder}/${name.replaceAll(path.sep, '/')}`,
      source: readFileSync(path.join(packagePath(folder), name), 'utf8'),
    }));
}

/** Every object in a syntax tree, in the order of the source. */
export function* nodesOf<Node>(tree: unknown): Generator<Node> {
  if (typeof tree !== 'object' || tree === null) return;
  yield tree as Node;
  for (const child of Object.values(tree)) yield* nodesOf(child);
}

export function templateNodes(source: string) {
  return [...nodesOf<TemplateNode>(parser.parse(source))];
}

/** The literals that an expression can give, whole or joined to something else. */
export function templateStrings(node: TemplateNode | undefined): string[] {
  if (node?.typename === 'Literal') return typeof node.value === 'string' ? [node.value] : [];
  if (node?.typename === 'InlineIf') return [node.body, node.else_].flatMap(templateStrings);
  if (node?.typename === 'Group') return (node.children ?? []).flatMap(templateStrings);
  const joins = ['Or', 'Add', 'Concat'].includes(node?.typename ?? '');
  return joins ? [node?.left, node?.right].flatMap(templateStrings) : [];
}
