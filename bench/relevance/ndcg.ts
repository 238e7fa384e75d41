import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';

export interface Judged {
  query: string;
  /** By product slug: the raters' grade less one. */
  gains: Map<string, number>;
}

/** Gives the slugs of the first ten results. */
export type Ranker = (query: string) => Promise<string[]>;

/** The queries that have a relevant product, in the file's order. */
export async function readJudgements(file: string): Promise<Judged[]> {
  const rows: { query: string; handle: string; grade: string }[] = parse(await readFile(file), {
    columns: true,
  });
  const byQuery = new Map<string, Judged>();
  for (const { query, handle, grade } of rows) {
    const judged = byQuery.get(query) ?? { query, gains: new Map() };
    byQuery.set(query, judged);
    judged.gains.set(handle, Number(grade) - 1);
  }
  return [...byQuery.values()].filter(({ gains }) => Math.max(...gains.values()) > 0);
}

function discounted(gains: number[]): number {
  return gains.slice(0, 10).reduce((sum, gain, place) => sum + gain / Math.log2(place + 2), 0);
}

export async function evaluate(queries: Judged[], rank: Ranker): Promise<Record<string, string>> {
  const times: number[] = [];
  let [total, empty] = [0, 0];
  for (const { query, gains } of queries) {
    const started = performance.now();
    const slugs = await rank(query);
    times.push(performance.now() - started);
    const ideal = [...gains.values()].sort((a, b) => b - a);
    total += discounted(slugs.map((slug) => gains.get(slug) ?? 0)) / discounted(ideal);
    if (slugs.length === 0) empty++;
  }
  times.sort((a, b) => a - b);
  const percentile = (share: number): string => `${times[Math.floor(share * times.length)]?.toFixed(1)} ms`;
  return {
    'nDCG@10': (total / queries.length).toFixed(4),
    empty: `${((100 * empty) / queries.length).toFixed(1)}%`,
    median: percentile(0.5),
    '95th percentile': percentile(0.95),
  };
}
