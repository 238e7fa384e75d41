import type { Database } from '../../db/database.js';
import type { MatchScope, NamedVariants } from '../../domain/catalog/listing.js';
import type { Navigation } from '../../domain/catalog/navigation.js';
import type { Attributes } from '../../domain/filters/attributes.js';
import type { Matches } from '../../domain/search/matches.js';
import { namedValues } from '../../domain/search/named-values.js';
import type { Mode } from '../../domain/search/query.js';
import type { Ranking } from '../../domain/search/ranking.js';
import { type SearchRules, type Steering, steer } from '../../domain/search/rules.js';
import type { Log } from '../../integrations/log.js';
import { groupBy } from '../../platform/group-by.js';
import { findBestOfSample, findEntries } from '../../repositories/search/matches.js';
import { type CodedVariant, findVariantsByCode } from '../../repositories/search/named-variants.js';
import type { Settings } from '../settings/settings.js';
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
  scope: MatchScope;
}

/** Both kinds of query are tidied with `tidyQuery`, and within `MAX_QUERY_LENGTH`. */
export interface Search {
  find(query: string, options?: SearchOptions): Promise<Results>;
  /** For a query whose last word may be unfinished. */
  suggest(query: string, limit: number): Promise<Suggestions | undefined>;
  recorder: Recorder;
  lexicon: LiveLexicon;
  rules: Watched<SearchRules>;
  close(): Promise<void>;
}

const MAX_PLACES = 100;
const SUGGESTED_PLACES = 3;
/** Suggestions rank this many matches and no more, so that two letters cost no more than a whole word. */
const SUGGESTION_SAMPLE = 300;

interface SearchParts {
  db: Database;
  log: Log;
  revisions: Revisions;
  navigation: Watched<Navigation>;
  attributes: Watched<Attributes>;
  settings: Settings;
}

export async function createSearch(services: SearchParts): Promise<Search> {
  const { db } = services;
  const lexicon = await followLexicon(db, services.revisions);
  const rules = await services.revisions.watch('search_rules', loadSearchRules);
  const recorder = createRecorder(services);

  function namedVariants({ used }: Reading, coded: CodedVariant[]): NamedVariants {
    return {
      variantIds: coded.map(({ id }) => id),
      valueIds: namedValues(used, services.attributes.current),
    };
  }

  /** Where what is sold out is hidden, the SKU of such a variant finds nothing, and not the product's other variants. */
  function steeringFor(query: string, { stems }: Reading, coded: CodedVariant[]): Steering | undefined {
    const own = rules.current.steeringFor(query, stems);
    const soldOut = [
      ...groupBy(services.settings.shop.hideSoldOut ? coded : [], ({ productId }) => productId),
    ]
      .filter(([, variants]) => !variants.some(({ inStock }) => inStock))
      .map(([productId]) => productId);
    if (soldOut.length === 0) return own;
    return { query, pinned: [], drafts: [], ...own, hidden: [...(own?.hidden ?? []), ...soldOut] };
  }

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
    const [{ matches, coded }, places] = await Promise.all([
      rank(services, { ...understood, ranking }, mode),
      findEntries(db, ranking, mode, MAX_PLACES).then((entries) => describePlaces(services, entries)),
    ]);
    const steered = steer(matches, steeringFor(query, reading, coded));
    return { reading, ...steered, ...places, named: namedVariants(reading, coded) };
  }

  async function suggestProducts(
    query: string,
    reading: Reading,
    ranking: Ranking,
    limit: number,
  ): Promise<MatchScope> {
    const hidden = rules.current.steeringFor(query, reading.stems)?.hidden ?? [];
    const sizes = { sample: SUGGESTION_SAMPLE, limit: limit + hidden.length };
    const named = await findBestOfSample(db, ranking, { where: 'name', ...sizes });
    const isFull = named.length === sizes.limit;
    const [others, coded] = isFull
      ? [[], []]
      : await Promise.all([
          findBestOfSample(db, ranking, { where: 'anywhere', ...sizes }),
          // Letters alone are far more often the start of a word than of a SKU.
          findVariantsByCode(db, /[\d_-]/.test(query) ? ranking.codes : []),
        ]);
    const found = { ids: Int32Array.from(new Set([...named, ...others])), complete: 0 };
    const { ids } = steer(found, steeringFor(query, reading, coded));
    return {
      kind: 'matches',
      ids: ids.subarray(0, limit),
      named: namedVariants(reading, coded),
    };
  }

  async function suggest(query: string, limit: number): Promise<Suggestions | undefined> {
    const { reading, ranking } = await interpret(db, lexicon, query, { correct: true, unfinished: true });
    if (!ranking) return undefined;
    const [scope, entries] = await Promise.all([
      suggestProducts(query, reading, ranking, limit),
      findEntries(db, ranking, 'all', SUGGESTED_PLACES),
    ]);
    const named = entries.filter(({ isNamed }) => isNamed);
    return { scope, ...(await describePlaces(services, named)) };
  }

  return { find, suggest, recorder, lexicon, rules, close: recorder.flush };
}
