import { twinKey } from '../catalog/names.js';
import type { Analysis } from './query.js';

export const RULE_LIMITS = { steeredQueries: 1000, pinned: 20, hidden: 100, redirects: 1000, path: 1000 };

/** The products that the owner has pinned or hidden for one query. */
export interface Steering {
  query: string;
  /** In the owner's order. */
  pinned: number[];
  hidden: number[];
  /** Those of the pinned that are not for sale now. */
  drafts: number[];
}

export interface SearchRedirect {
  query: string;
  path: string;
}

/** The same for queries that differ only in case, accents, spacing, punctuation, or British and American spelling. */
export function wordingOf(query: string): string {
  return twinKey(query.normalize('NFD').replace(/(?<=\p{Script=Latin})\p{M}+/gu, ''));
}

/** The same for queries whose words differ only in their endings, such as `red hat` and `red hats`. */
export function stemsOf(texts: readonly Analysis[]): string {
  return texts.flatMap(({ tokens }) => tokens.map(({ lexemes }) => lexemes[0])).join(' ');
}

/** Finds the owner's rules for a query. */
export class SearchRules {
  private readonly byWording: Map<string, Steering>;
  private readonly byStems: Map<string, Steering>;
  private readonly redirectsByWording: Map<string, SearchRedirect>;

  constructor(
    readonly steerings: readonly (Steering & { stems: string })[],
    readonly redirects: readonly SearchRedirect[],
  ) {
    this.byWording = new Map(steerings.map((rule) => [wordingOf(rule.query), rule]));
    this.byStems = new Map(steerings.flatMap((rule) => (rule.stems ? [[rule.stems, rule]] : [])));
    this.redirectsByWording = new Map(redirects.map((rule) => [wordingOf(rule.query), rule]));
  }

  /** `stems` are those of the words that were searched for, after any correction. */
  steeringFor(query: string, stems: string): Steering | undefined {
    return this.byWording.get(wordingOf(query)) ?? this.byStems.get(stems);
  }

  /** Stems do not count here: a shopper who wants books must not be sent to the page about booking. */
  redirectFor(query: string): SearchRedirect | undefined {
    return this.redirectsByWording.get(wordingOf(query));
  }
}

interface Ranked {
  ids: Int32Array;
  ranks?: Int32Array;
  /** How many of the first ids are full matches. */
  complete: number;
}

/** Puts the pinned products first, as full matches with a rank each, and takes out the hidden ones. */
export function steer<Matches extends Ranked>(matches: Matches, steering: Steering | undefined): Matches {
  if (!steering) return matches;
  const pinned = steering.pinned.filter((id) => !steering.drafts.includes(id));
  const moved = new Set([...pinned, ...steering.hidden]);
  const stays = (_: number, at: number): boolean => !moved.has(matches.ids[at] as number);
  const ranks = matches.ranks?.filter(stays).map((rank) => rank + pinned.length);
  return {
    ...matches,
    ids: joined(pinned, matches.ids.filter(stays)),
    ranks: ranks && joined([...pinned.keys()], ranks),
    complete: pinned.length + matches.ids.subarray(0, matches.complete).filter(stays).length,
  };
}

function joined(first: readonly number[], rest: Int32Array): Int32Array {
  const all = new Int32Array(first.length + rest.length);
  all.set(first);
  all.set(rest, first.length);
  return all;
}
