export const MAX_QUERY_LENGTH = 200;
/** Ranking checks each word against each match. Later words are left out, and the page says so. */
export const MAX_QUERY_WORDS = 24;

/** With fewer full matches than this, a page of results is filled up with partial ones. */
export const FEW_MATCHES = 12;

export const MODES = ['all', 'any'] as const;
export type Mode = (typeof MODES)[number];

/** What was typed between two spaces. */
export interface Chunk {
  text: string;
  /** Which pair of quotes it stands in, from 1; 0 outside quotes. */
  quote: number;
}

/** A word as the index has it. A chunk may hold several: `t-shirt`, `10mm`, `帽子`. */
export interface Token {
  word: string;
  /** Its stem, and while the shop changes language, its stems in the former ones. */
  lexemes: string[];
  isStop: boolean;
}

/** A text as PostgreSQL analyses it. */
export interface Analysis {
  tokens: Token[];
  /** The lexeme that it would have as a SKU. */
  sku: string | null;
}

export type AnalysedChunk = Chunk & Analysis;

/** One line that PostgreSQL can store: no NUL, no half of a surrogate pair. */
export function tidyQuery(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim();
}

/** A quote mark opens a phrase only at the start of a word and when another closes it, so `24" shelf` has none. */
export function splitQuery(text: string): Chunk[] {
  const chunks: Chunk[] = [];
  let quotes = 0;
  for (const [found, phrase] of text.matchAll(/["“”„«「]([^"“”„«»「」]+)["“”»」]|\S+/g)) {
    const quote = phrase === undefined ? 0 : ++quotes;
    for (const word of (phrase ?? found).match(/\S+/g) ?? []) chunks.push({ text: word, quote });
  }
  return chunks;
}

/** The text that `splitQuery` would give these chunks for. */
export function joinChunks(chunks: readonly Chunk[]): string {
  return chunks
    .map(({ text, quote }, place) => {
      const opens = quote > 0 && chunks[place - 1]?.quote !== quote;
      const closes = quote > 0 && chunks[place + 1]?.quote !== quote;
      return `${opens ? '"' : ''}${text}${closes ? '"' : ''}`;
    })
    .join(' ');
}

export function isNumber(word: string): boolean {
  return /^\d/.test(word);
}

/** An address or a long number might be somebody's own, typed in the wrong box. */
export function mayBePersonal(query: string): boolean {
  return /\S@\S|(?:\d[\s().+/-]{0,2}){7}/.test(query);
}
