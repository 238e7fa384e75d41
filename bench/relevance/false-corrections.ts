import { readFile } from 'node:fs/promises';
import type { Search } from '../../src/services/search/search.js';

/**
 * Ordinary words, found without the list that search itself uses: those of four letters or more that at least
 * two of the files have in lower case, between other words. Two shops seldom share a brand or a slip.
 */
export async function readOrdinaryWords(files: string[]): Promise<string[]> {
  const filesWith = new Map<string, number>();
  for (const file of files) {
    const words = new Set((await readFile(file, 'utf8')).match(/(?<=[a-z] )[a-z]{4,}(?=[,.]? [a-z])/g));
    for (const word of words) filesWith.set(word, (filesWith.get(word) ?? 0) + 1);
  }
  return [...filesWith].flatMap(([word, count]) => (count >= 2 ? word : []));
}

/** Searches for each of the words that the shop lacks. */
export async function measureFalseCorrections(
  words: string[],
  search: Search,
): Promise<Record<string, string | number>> {
  let [lacked, replaced, asked] = [0, 0, 0];
  for (const word of words) {
    if ((await search.find(word, { asTyped: true })).ids.length > 0) continue;
    const { reading } = await search.find(word);
    lacked++;
    if (reading.corrected) replaced++;
    if (reading.suggested) asked++;
  }
  return {
    'ordinary words that the shop lacks': lacked,
    'asked about': asked,
    replaced,
    'false corrections': `${((100 * replaced) / lacked).toFixed(1)}%`,
  };
}
