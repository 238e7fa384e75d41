import type { Database } from '../../db/database.js';
import type { Card, NamedVariants } from '../../domain/catalog/listing.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import type { Matches } from '../../domain/search/matches.js';
import { namedValues } from '../../domain/search/named-values.js';
import type { Mode } from '../../domain/search/query.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { type SearchRules, type Steering, steer } from '../../domain/search/rules.js';
import type { Log } from '../../integrations/log.js';
import { findCards } from '../../repositories/catalog/cards.js';
import { findBestOfSample, findEntries } from '../../repositories/search/matches.js';

import type { Revisions, Watched } from '../system/revisions.js';
import { interpret, type Reading } from './interpret.js';
import { followLexicon, type LiveLexicon } from './lexicon.js';
import { describePlaces, type Places } from './places.js';
import { rank } from './rank.js';
import { createRecorder, type Recorder } from './recorder.js';
import { loadSearchRules } from './rules.js';

export interface SearchOptions {
  mode?: Mode;
  /** Leaves misspellings as they are. */
  asTyped?: boolean;
}

export interface Results extends Matches, Places {
  reading: Reading;
  named?: NamedVariants;
}

export interface Suggestions extends Places {
  products: Card[];
}

/** Both kinds of query are tidied with `tidyQuery`, and within `MAX_QUERY_LENGTH`. */
export interface Search {
  find(query: string, options?: SearchOptions): Promise<Results>;
  /** For a query whose last word may be unfinished. */
  suggest(query: string): Promise<Suggestions>;
  recorder: Recorder;
  lexicon: LiveLexicon;
  rules: Watched<SearchRules>;
  close(): Promise<void>;
}

const MAX_PLACES = 100;
const SUGGESTED = { products: 6, places: 3 };
/** Suggestions rank this many matches and no more, so that two letters cost no more than a whole word. */
const SUGGESTION_SAMPLE = 300;

interface SearchParts {
  db: Database;
  log: Log;
  revisions: Revisions;
  navigation: Watched<Navigation>;
  attributes: Watched<Attributes>;
}

export async function createSearch(services: SearchParts): Promise<Search> {
  const { db } = services;
  const lexicon = await followLexicon(db, services.revisions);
  const rules = await services.revisions.watch('search_rules', loadSearchRules);
  const recorder = createRecorder(services);

  async function find(query: string, { mode, asTyped }: SearchOptions = {}): Promise<Results> {
    const understood = await interpret(db, lexicon, query, { correct: !asTyped });
    const { reading, ranking } = understood;
    if (!ranking)
      return {
        reading,
        ids: new Int32Array(),
        ranks: new Int32Array(),
        complete: 0,
        categories: [],
        pages: [],
      };
    const [{ matches, variantIds }, places] = await Promise.all([
      rank(services, { ...understood, ranking }, mode),
      findEntries(db, ranking, mode, MAX_PLACES).then((entries) => describePlaces(services, entries)),
    ]);
    const valueIds = namedValues(reading.used, services.attributes.current);
    const steered = steer(matches, rules.current.steeringFor(query, reading.stems));
    return { reading, ...steered, ...places, named: { variantIds, valueIds } };
  }

  async function suggestProducts(ranking: Ranking, steering: Steering | undefined): Promise<Card[]> {
    const sizes = { sample: SUGGESTION_SAMPLE, limit: SUGGESTED.products + (steering?.hidden.length ?? 0) };
    const named = await findBestOfSample(db, ranking, { where: 'name', ...sizes });
    const others =
      named.length < sizes.limit ? await findBestOfSample(db, ranking, { where: 'anywhere', ...sizes }) : [];
    const { ids } = steer({ ids: Int32Array.from(new Set([...named, ...others])), complete: 0 }, steering);
    return findCards(db, [...ids.subarray(0, SUGGESTED.products)]);
  }

  async function suggest(query: string): Promise<Suggestions> {
    const { reading, ranking } = await interpret(db, lexicon, query, { correct: true, unfinished: true });
    if (!ranking) return { products: [], categories: [], pages: [] };
    const [products, entries] = await Promise.all([
      suggestProducts(ranking, rules.current.steeringFor(query, reading.stems)),
      findEntries(db, ranking, 'all', SUGGESTED.places),
    ]);
    const named = entries.filter(({ isNamed }) => isNamed);
    return { products, ...(await describePlaces(services, named)) };
  }

  return { find, suggest, recorder, lexicon, rules, close: recorder.flush };
}
