import { parseTypedAmount } from '../../platform/money.js';
import type { RangeEnds } from '../filters/own-range.js';

/** A query with the words about its price taken out. */
export interface PricedQuery {
  words: string;
  ends: RangeEnds;
}

export interface ShopCurrency {
  currency: string;
  digits: number;
}

/** Each list has English, French, German and Spanish, whatever the shop's language. */
const WORDS = {
  most: `under|below|less than|cheaper than|up to|at most|<=?|moins de|en dessous de|sous|
    jusqu['’]?[àa]|unter|weniger als|bis zu|bis|höchstens|menos de|por debajo de|hasta`,
  least: `over|above|more than|at least|>=?|plus de|au[- ]dessus de|[àa] partir de|au moins|(?:ü|ue?)ber|mehr als|
    mindestens|m[áa]s de|por encima de|al menos`,
  not: 'not|no|never|nothing|pas|jamais|rien|nichts?|nie|nunca|nada',
  between: 'between|entre|zwischen',
  // These are also parts of names and codes, as in Air Max 90, so they need a currency.
  weakMost: 'max|maximum|maximal|m[áa]ximo',
  weakLeast: 'from|min|minimum|m[íi]nimo|ab|desde|d[èe]s',
  from: 'from|de|von|desde',
  to: 'to|and|[àa]|et|bis|und|y|hasta',
  priced: 'for|priced|costing|price|[àa]|pour|prix|f[üu]r|preis|por|de|precio',
  currency: 'dollars?|bucks|euros?|d[óo]lar(?:es)?|francs?|franken|pesos?|rupees?|yen|kr|usd|eur|gbp',
  british: 'pounds?|quid',
  // A bare number after one of these is a size or an age.
  measure: 'sizes?|ages?|aged|tailles?|[âa]ges?|gr[öo](?:ß|ss)en?|alter|tallas?|edad',
  young: 'kids?|child|children|bab(?:y|ies)|toddlers?|boys?|girls?|enfants?|kinder|ni[ñn][oa]s?',
};
const OLDEST_CHILD = 18;

const any = (...lists: string[]): string => `(?:${lists.join('|').replace(/\n\s*/g, '')})`;
const NUMBER = String.raw`\d{1,3}(?: \d{3})+|\d+(?:[.,]\d+)*`;
/** Ends the text before a phrase that is denied, as in "not over 50" and "for no more than 50". */
const DENIAL = new RegExp(`(?<=^| )(?:${any(WORDS.priced)} )?${any(WORDS.not)} $`, 'iu');

interface Patterns {
  money: RegExp;
  /** Each with whether it is a price even without a currency. */
  phrases: [RegExp, boolean][];
}

const patternsByCurrency = new Map<string, Patterns>();

function patternsFor(currency: string): Patterns {
  const money = any(
    String.raw`\p{Sc}`,
    WORDS.currency,
    currency,
    ...(currency === 'GBP' ? [WORDS.british] : []),
  );
  const amount = (end: keyof RangeEnds): string => `(?:${money} ?)?(?<${end}>${NUMBER})(?: ?${money})?`;
  const phrase = (text: string): RegExp =>
    new RegExp(`(?<=^| )(?:${any(WORDS.priced)} )?${text}(?=[,.!?]?(?: |$))[,.!?]?`, 'giu');
  const range = `${amount('least')}(?: ${any(WORDS.to)} | ?[-–] ?)${amount('most')}`;
  const patterns: Patterns = {
    money: new RegExp(String.raw`${money} ?\d|\d ?${money}`, 'iu'),
    phrases: [
      [phrase(`${any(WORDS.between)} ${range}`), true],
      [phrase(`(?:${any(WORDS.from)} )?${range}`), false],
      [phrase(`${any(WORDS.most)}(?: |(?<=[<=]))${amount('most')}`), true],
      [phrase(`${any(WORDS.least)}(?: |(?<=[>=]))${amount('least')}`), true],
      [phrase(`${any(WORDS.weakMost)} ${amount('most')}`), false],
      [phrase(`${any(WORDS.weakLeast)} ${amount('least')}`), false],
    ],
  };
  patternsByCurrency.set(currency, patterns);
  return patterns;
}

/** A number without a currency is a price only where nothing says that it counts something else. */
function isBarePrice(
  [before, text, after]: [string, string, string],
  { least, most }: RangeEnds,
  digits: number,
): boolean {
  const follows = (list: string): boolean => new RegExp(`(?:^| )${any(list)} $`, 'iu').test(before);
  const isAge = follows(WORDS.young) && (most ?? least ?? 0) <= OLDEST_CHILD * 10 ** digits;
  const isLast = after === '' || /^ (?:for|with|pour|avec|f[üu]r|mit|para|con) /i.test(after);
  // "2 bis 4" is a range of something else.
  const endsRange = /\d $/.test(before) && /^(?:bis|hasta) /i.test(text);
  return isLast && !isAge && !endsRange && !follows(WORDS.measure);
}

function readAmount(text: string | undefined, digits: number): number | null {
  // Nobody asks for a price to a tenth of a cent, so 1,500 and 1.500 are both thousands.
  const whole = digits < 3 ? text?.replace(/^([1-9]\d{0,2})[.,](\d{3})$/, '$1$2') : text;
  return whole === undefined ? null : parseTypedAmount(whole, digits);
}

function takePhrase(query: string, { currency, digits }: ShopCurrency): PricedQuery | undefined {
  const { money, phrases } = patternsByCurrency.get(currency) ?? patternsFor(currency);
  for (const [pattern, mayBeBare] of phrases) {
    for (const { 0: text, index, groups = {} } of query.matchAll(pattern)) {
      const [before, after] = [query.slice(0, index).replace(DENIAL, ''), query.slice(index + text.length)];
      const isDenied = before.length < index;
      const ends = { least: readAmount(groups.least, digits), most: readAmount(groups.most, digits) };
      const isRead = (['least', 'most'] as const).every((end) => !groups[end] || ends[end] !== null);
      const isQuoted = /(?:^| )["“„«][^"“”»]*$/.test(before);
      const isPrice = money.test(text) || (mayBeBare && isBarePrice([before, text, after], ends, digits));
      if (!isRead || !isPrice || isQuoted) continue;
      // What lies outside a range is not one range.
      if (isDenied && groups.least && groups.most) return undefined;
      const words = `${before.trim()}${after}`.trim();
      return { words, ends: isDenied ? { least: ends.most, most: ends.least } : ends };
    }
  }
  return undefined;
}

/**
 * Reads "under 50", "over $100" or "20 to 40 euros" in a tidy query. Any currency is taken as the shop's own.
 * The words that are left hold no further price.
 */
export function takePrice(query: string, shop: ShopCurrency): PricedQuery | undefined {
  const first = /\d/.test(query) ? takePhrase(query, shop) : undefined;
  const second = first && takePrice(first.words, shop);
  if (!second) return first;
  const { least, most } = first.ends;
  return { words: second.words, ends: { least: least ?? second.ends.least, most: most ?? second.ends.most } };
}
