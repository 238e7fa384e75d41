/** Lexemes that follow one another. One that ends in `*` stands for all that begin so. */
export type Phrase = readonly string[];

/** The ways in which a document may say one thing. */
export type Pattern = readonly Phrase[];

/** The weight that a field's words carry in a document. Labels are categories, attribute values, tags and SKUs. */
const FIELDS = { anywhere: '', name: 'A', labels: 'B', description: 'C' } as const;
export type Field = keyof typeof FIELDS;

function operand(lexeme: string, field: Field): string {
  const isPrefix = lexeme.endsWith('*');
  const quoted = `'${(isPrefix ? lexeme.slice(0, -1) : lexeme).replace(/['\\]/g, '$&$&')}'`;
  const flags = (isPrefix ? '*' : '') + FIELDS[field];
  return flags ? `${quoted}:${flags}` : quoted;
}

function joined(operator: string, queries: readonly string[]): string {
  return queries.length === 1 ? (queries[0] ?? '') : `(${queries.join(` ${operator} `)})`;
}

/** These build the text of a `tsquery`. None takes an empty list. */
export const anyOf = (queries: readonly string[]): string => joined('|', [...new Set(queries)]);
export const allOf = (queries: readonly string[]): string => joined('&', [...new Set(queries)]);
export const inSequence = (queries: readonly string[]): string => joined('<->', queries);

export function queryFor(pattern: Pattern, field: Field = 'anywhere'): string {
  return anyOf(pattern.map((phrase) => inSequence(phrase.map((lexeme) => operand(lexeme, field)))));
}
