import type { Db } from '../../db/database.js';
import { UNITS } from '../../domain/search/language.js';
import type { Lexicon } from '../../domain/search/terms.js';
import { Thesaurus } from '../../domain/search/thesaurus.js';
import { Vocabulary } from '../../domain/search/vocabulary.js';
import { loadOrdinaryWords } from '../../integrations/ordinary-words.js';
import { analyse } from '../../repositories/search/analysis.js';
import { loadSearchLanguage, type SearchLanguage } from '../../repositories/search/language.js';
import { listSynonyms } from '../../repositories/search/synonyms.js';
import { checkVocabulary, readVocabulary } from '../../repositories/search/vocabulary.js';
import { loadListedLexemes } from '../../repositories/search/word-lists.js';
import type { Revisions } from '../system/revisions.js';

/** Rarer words are still found, and never corrected, but are not offered as corrections. */
const MAX_WORDS = 150_000;
/** How far edits may grow the vocabulary before it is read afresh. */
const MAX_GROWN_WORDS = 200_000;

export interface LiveLexicon {
  readonly language: SearchLanguage;
  /** Reads only what any process has changed since the last call. */
  current(): Promise<Lexicon>;
}

async function thesaurusOf(
  db: Db,
  groups: readonly (readonly string[])[],
  language: SearchLanguage,
): Promise<Thesaurus> {
  const analysed = await analyse(db, groups.flat(), language);
  return new Thesaurus(groups.map(({ length }) => analysed.splice(0, length).map(({ tokens }) => tokens)));
}

export async function followLexicon(db: Db, revisions: Revisions): Promise<LiveLexicon> {
  const rules = await revisions.watch('search', async () => {
    const language = await loadSearchLanguage(db);
    const groups = (await listSynonyms(db)).map(({ phrases }) => phrases);
    return {
      language,
      synonyms: await thesaurusOf(db, groups, language),
      units: await thesaurusOf(db, UNITS, language),
      isOrdinary: await loadOrdinaryWords(language.name),
    };
  });
  const common = await revisions.watch('word_lists', loadListedLexemes);
  let held: { vocabulary: Vocabulary; language: string; snapshot: string } | undefined;

  async function currentVocabulary(language: string): Promise<Vocabulary> {
    const kept = held?.language === language && held.vocabulary.size <= MAX_GROWN_WORDS ? held : undefined;
    if (kept && !(await checkVocabulary(db, kept.snapshot)).isChanged) return kept.vocabulary;
    const changes = await readVocabulary(db, language, kept?.snapshot, MAX_WORDS);
    // A full list of changes may have been cut short, and with it the words that were taken away.
    if (!changes || (kept && changes.counts.length === MAX_WORDS)) {
      held = undefined;
      return currentVocabulary(language);
    }
    const vocabulary = kept?.vocabulary ?? new Vocabulary();
    vocabulary.add(changes.documents, changes.counts);
    held = { vocabulary, language, snapshot: changes.snapshot };
    return vocabulary;
  }

  return {
    get language(): SearchLanguage {
      return rules.current.language;
    },
    current: revisions.follow(async () => {
      const { language, ...known } = rules.current;
      return {
        ...known,
        language: language.name,
        commonLexemes: common.current,
        vocabulary: await currentVocabulary(language.name),
      };
    }),
  };
}
