import sql from 'sql-template-tag';
import { type Db, prepared } from '../../db/database.js';
import { isStopWord } from '../../domain/search/language.js';
import type { Analysis } from '../../domain/search/query.js';
import type { SearchLanguage } from './language.js';

interface Row {
  sku: string | null;
  tokens: [word: string, lexemes: (string | null)[], isListed: boolean][] | null;
}

/** The dictionary that gives nothing for the language's stop words. */
export function stopListOf(language: string): string {
  return language === 'simple' ? 'simple' : `${language}_stem`;
}

/** Takes texts apart with the very functions that index products. */
export async function analyse(
  db: Db,
  texts: readonly string[],
  language: SearchLanguage,
): Promise<Analysis[]> {
  const configs = [language.name, ...language.former].map((name) => `shop_${name}`);
  const stopList = stopListOf(language.name);
  // A stop list spells its words with their accents, so the text as typed is looked up too.
  const rows = await db.rows<Row>(
    prepared(sql`
      SELECT sku_lexeme(text) AS sku,
             (SELECT json_agg(json_build_array(
                       word,
                       ARRAY(SELECT (tsvector_to_array(to_tsvector(config, word)))[1]
                             FROM unnest((SELECT ${configs}::regconfig[])) config),
                       '{}' IN (ts_lexize(${stopList}::regdictionary, word),
                                ts_lexize(${stopList}::regdictionary, text))))
              FROM string_to_table(search_words(text), ' ') word) AS tokens
      FROM unnest((SELECT ${texts}::text[])) text`),
  );
  return rows.map(({ sku, tokens }) => ({
    sku,
    tokens: (tokens ?? [])
      .map(([word, lexemes, isListed]) => ({
        word,
        lexemes: [...new Set(lexemes.filter((lexeme) => lexeme !== null))],
        isStop: isStopWord(word, isListed, language.name),
      }))
      .filter(({ lexemes }) => lexemes.length > 0),
  }));
}
