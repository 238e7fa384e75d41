import type { Db } from '../../db/database.js';
import {
  type Clause,
  clauseQuery,
  clausesOf,
  isQuoted,
  withoutMinorWords,
} from '../../domain/search/clauses.js';
import { queryFor } from '../../domain/search/pattern.js';
import { type AnalysedChunk, type Analysis, joinChunks, splitQuery } from '../../domain/search/query.js';
import { type Ranking, rankingFor } from '../../domain/search/ranking.js';
import { stemsOf } from '../../domain/search/rules.js';
import { commonSpellingOf } from '../../domain/search/spelling.js';
import { type Lexicon, type Term, termsOf } from '../../domain/search/terms.js';
import { analyse } from '../../repositories/search/analysis.js';
import type { SearchLanguage } from '../../repositories/search/language.js';
import { probe } from '../../repositories/search/matches.js';
import type { LiveLexicon } from './lexicon.js';
import { findCorrections, withCorrections } from './spelling.js';

/** How a query was understood, in the shopper's own spelling. */
export interface Reading {
  /** The query that was run, when it is not the one typed. */
  corrected?: string;
  /** Another query that may have been meant, on evidence too weak to run it unasked. */
  suggested?: string;
  /** The common spellings that were sought beside rare ones. */
  included: string[];
  used: string[];
  stopWords: string[];
  /** It had more words than are read. */
  isCut: boolean;
  /** By which the owner's rules are found. */
  stems: string;
}

export interface Interpretation {
  reading: Reading;
  lexicon: Lexicon;
  /** Absent when the text holds no word at all. */
  ranking?: Ranking;
}

export interface InterpretOptions {
  correct: boolean;
  /** The last word is still being typed. */
  unfinished?: boolean;
}

const COMPLETIONS = 8;

/** Phrases that no product has, such as `s ink` for `sink`, find nothing and make every match dearer to check. */
async function dropUnwrittenPhrases(db: Db, terms: Term[]): Promise<void> {
  const phrases = terms.flatMap(({ own }) => own.filter((phrase) => phrase.length > 1));
  const found = await probe(
    db,
    phrases.map((phrase) => queryFor([phrase])),
  );
  const unwritten = new Set(phrases.filter((_, place) => !found[place]));
  for (const term of terms) term.own = term.own.filter((phrase) => !unwritten.has(phrase));
}

/** `24x36` is one clause where some product writes it so, and otherwise three that are better than nothing. */
async function settleClauses(db: Db, terms: Term[]): Promise<readonly Clause[]> {
  const clauses = clausesOf(terms);
  const unsure = clauses.filter((clause) => clause.length > 1 && !isQuoted(clause));
  const [found] = await Promise.all([probe(db, unsure.map(clauseQuery)), dropUnwrittenPhrases(db, terms)]);
  const unfound = new Set(unsure.filter((_, place) => !found[place]));
  return withoutMinorWords(
    clauses.flatMap((clause) => (unfound.has(clause) ? clause.map((term) => [term]) : [clause])),
  );
}

function describe(chunks: AnalysedChunk[], terms: Term[], clauses: readonly Clause[]): Reading {
  const read = new Set(terms.map(({ chunk }) => chunk));
  const used = new Set(clauses.flat().map(({ chunk }) => chunk));
  const phrases = new Map<number | AnalysedChunk, AnalysedChunk[]>();
  for (const chunk of used) {
    phrases.set(chunk.quote || chunk, [...(phrases.get(chunk.quote || chunk) ?? []), chunk]);
  }
  return {
    included: terms.flatMap(({ commonSpelling }) => commonSpelling?.word ?? []),
    used: [...new Set([...phrases.values()].map(joinChunks))],
    stopWords: [...new Set([...read].filter((chunk) => !used.has(chunk)).map(({ text }) => text))],
    isCut: chunks.flatMap(({ tokens }) => tokens).length > terms.length,
    stems: stemsOf(chunks),
  };
}

function complete(term: Term, { vocabulary }: Lexicon): void {
  const completions = vocabulary.completions(term.word, COMPLETIONS);
  term.own.push(...completions.map(({ lexeme }) => [lexeme]));
  if (completions.some(({ word }) => word !== term.word)) term.isStop = false;
}

function includeCommonSpelling(term: Term, lexicon: Lexicon): void {
  term.commonSpelling = commonSpellingOf(term, lexicon);
  if (term.commonSpelling) term.own.push([term.commonSpelling.lexeme]);
}

/** Most queries are words of the catalogue, and need no query of their own to be taken apart. */
async function analysesOf(
  db: Db,
  texts: string[],
  { vocabulary }: Lexicon,
  language: SearchLanguage,
): Promise<Analysis[]> {
  const known =
    language.former.length === 0 ? texts.flatMap((text) => vocabulary.analyseKnown(text) ?? []) : [];
  return known.length === texts.length ? known : analyse(db, texts, language);
}

export async function interpret(
  db: Db,
  live: LiveLexicon,
  text: string,
  { correct, unfinished = false }: InterpretOptions,
): Promise<Interpretation> {
  const parts = splitQuery(text);
  const lexicon = await live.current();
  const texts = [text, ...parts.map((part) => part.text)];
  const [whole, ...analyses] = await analysesOf(db, texts, lexicon, live.language);
  const typed = parts.map((part, place) => ({ tokens: [], sku: null, ...part, ...analyses[place] }));
  const sku = whole?.sku ?? null;

  const lastWord = typed.at(-1)?.tokens.at(-1)?.word ?? '';
  const canComplete = unfinished && lexicon.vocabulary.completions(lastWord, 1).length > 0;
  const settled = canComplete ? typed.slice(0, -1) : typed;
  let corrections = correct ? await findCorrections(db, settled, lexicon) : [];
  // A SKU may have spaces in it, so that no single chunk gives it away.
  if (corrections.length > 0 && sku && typed.length > 1 && (await probe(db, [queryFor([[sku]])]))[0])
    corrections = [];
  const sure = corrections.filter(([, { isSure }]) => isSure);
  const chunks = withCorrections(typed, sure);

  const terms = termsOf(chunks, lexicon);
  if (correct) for (const term of terms) includeCommonSpelling(term, lexicon);
  const last = terms.at(-1);
  if (last && canComplete) complete(last, lexicon);
  const clauses = await settleClauses(db, terms);
  return {
    reading: {
      ...describe(chunks, terms, clauses),
      corrected: sure.length > 0 ? joinChunks(chunks) : undefined,
      suggested:
        corrections.length > sure.length ? joinChunks(withCorrections(typed, corrections)) : undefined,
    },
    lexicon,
    ranking: last && rankingFor(terms, clauses, sku, lexicon),
  };
}
