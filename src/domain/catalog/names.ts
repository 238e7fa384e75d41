import { americanSpelling } from '../../platform/spellings.js';

export interface CategoryPath {
  /** Without one, the category is looked for in every department. */
  department?: string;
  /** From the top category down. */
  names: string[];
}

/** A filter and some of its values, by name. */
export interface NamedAttribute {
  name: string;
  values: string[];
}

export const BRAND = 'Brand';
/** Shopify's name for an option that has none. */
export const NAMELESS_OPTION = 'Title';

/** Names that differ only in case are one name. At least as coarse as PostgreSQL's `lower`. */
export function nameKey(name: string): string {
  const lower = name.toLowerCase();
  return /ς|\u0307/.test(lower) ? lower.replaceAll('ς', 'σ').replaceAll('\u0307', '') : lower;
}

const LETTER_SIZE = /^x*[sml]$/;
const SIGNS = /[\p{S}#%*@]/gu;

/** One form for each dash, quote, fraction and sign. */
export function plainCharacters(name: string): string {
  const spaced = name.replace(/[™®©]/g, '').replace(/(?<=\d)(?=[¼-¾⅐-⅞])/g, ' ');
  return nameKey(spaced.replace(/[´`‘’′]/g, "'").normalize('NFKC'))
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/[“”]|''|′′/g, '"')
    .replaceAll('⁄', '/')
    .replaceAll('×', 'x')
    .trim();
}

/** What the spaces and punctuation between two words or numbers mean. Either neighbour is empty at an end. */
function meaningOf(gap: string, before: string, after: string): string {
  const [followsNumber, leadsNumber] = [/^\d/.test(before), /^\d/.test(after)];
  if (followsNumber && leadsNumber) {
    // A comma before three digits may mark thousands.
    if (gap === ',' && after.length !== 3) return '.';
    return gap.replace(/\s/g, '') || ' ';
  }
  if (LETTER_SIZE.test(before) && LETTER_SIZE.test(after) && !gap.includes("'")) return '/';
  if (gap.trim() === '/' && (before.length === 1 || after.length === 1)) return '/';
  if (before && after && /^\s+\+\s+$/.test(gap)) return '';
  const unit = followsNumber && after !== 's' ? /^\s?(['"])/.exec(gap)?.[1] : '';
  const isGrade = before && (after ? before.length <= 2 && /^-\s/.test(gap) : /^\s?-+\)?$/.test(gap));
  const lead = leadsNumber ? (before ? /[\s(]([-.])$/ : /(-?\.|-)$/).exec(gap)?.[1] : '';
  return [unit, isGrade ? '-' : '', ...(gap.match(SIGNS) ?? []), lead].join('');
}

/**
 * Twins are names that differ only in case, spacing, punctuation or British and American spelling, and they have one
 * key. Punctuation that carries meaning stays in it: 1.5 is not 15, A+ is not A, and S/M is not SM.
 */
export function twinKey(name: string): string {
  const parts = plainCharacters(name)
    .replace(/(?<=\p{L}) and (?=\p{L})/gu, ' & ')
    .split(/(\p{Nd}+|\p{L}[\p{L}\p{M}]*)/u);
  if (parts.length === 1) return nameKey(name).trim();
  const key = parts.map((part, at) =>
    at % 2 ? americanSpelling(part) : part && meaningOf(part, parts[at - 1] ?? '', parts[at + 1] ?? ''),
  );
  // These two are often joined to another word, as in Darkgrey.
  return key.join('').replaceAll('grey', 'gray').replaceAll('colour', 'color');
}
