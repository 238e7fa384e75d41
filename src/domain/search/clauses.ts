import { anyOf, inSequence, queryFor } from './pattern.js';
import { isNumber } from './query.js';
import { isMinor, type Term } from './terms.js';

/** Terms that a document must hold side by side. Most clauses have one. */
export type Clause = readonly Term[];

/** Written as one (`G7`, `t-shirt`, `10mm`), or in a way that often is (`t shirt`, `10 mm`). */
function belongTogether(before: Term, term: Term): boolean {
  if (before.chunk.quote > 0 || term.chunk.quote > 0) return before.chunk.quote === term.chunk.quote;
  if (before.chunk === term.chunk) return true;
  if (before.chunk.tokens.length > 1 || term.chunk.tokens.length > 1) return false;
  return term.isUnit || (/^\p{L}$/u.test(before.word) && !isMinor(before) && isWord(term));
}

function isWord({ word, isStop }: Term): boolean {
  return !isStop && !isNumber(word) && word.length > 1;
}

export function clausesOf(terms: readonly Term[]): Clause[] {
  const clauses: Term[][] = [];
  for (const term of terms) {
    const last = clauses.at(-1);
    const before = last?.at(-1);
    if (last && before && belongTogether(before, term)) last.push(term);
    else clauses.push([term]);
  }
  return clauses;
}

export function isQuoted(clause: Clause): boolean {
  return clause.some(({ chunk }) => chunk.quote > 0);
}

export function clauseQuery(clause: Clause): string {
  const forAll = (clause[0]?.shared ?? []).filter((phrase) =>
    clause.every(({ shared }) => shared.some((other) => other.join() === phrase.join())),
  );
  const sequence = inSequence(clause.map(({ own }) => queryFor(own)));
  return forAll.length > 0 ? anyOf([sequence, queryFor(forAll)]) : sequence;
}

/** Minor words count in a phrase, and when the query has nothing else. */
export function withoutMinorWords(clauses: readonly Clause[]): readonly Clause[] {
  const kept = clauses.filter((clause) => clause.length > 1 || isQuoted(clause) || !clause.every(isMinor));
  return kept.length > 0 ? kept : clauses;
}
