import cssColours from 'color-name';
import { foldLatin } from '../../platform/slug.js';
import { americanSpelling } from '../../platform/spellings.js';
import { COLOUR_FAMILIES, DARK_WORDS, LIGHT_WORDS, MANY_COLOURS } from './colour-words.js';

/** As many as the `swatch` column takes. */
export const MAX_SWATCH_COLOURS = 4;

const RAINBOW = ['#d32f2f', '#f6d32d', '#2e7d32', '#1f5fbf'];
const SEPARATOR = /[/&+,|]| (?:and|et|und|y) /i;
/** Endings of gender and number, as in bleues, rotes and rojas. */
const ENDING = /(?:e[mnrs]?|s)$/;

interface Shade {
  colour: string;
  /** The English name of the plain colour that it is a shade of. */
  family?: string;
}

function hex(channels: readonly number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

function mixed(colour: string, towards: number, share: number): string {
  const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return hex(channels.map((channel) => channel + (towards - channel) * share));
}

const CSS_SHADES = new Map<string, Shade>(
  Object.entries(cssColours).map(([name, channels]) => [name, { colour: hex(channels) }]),
);
const PLAIN_COLOURS = new Map<string, Shade>();
const TRADE_SHADES = new Map<string, Shade>();
for (const [family, { colour, words, shades }] of Object.entries(COLOUR_FAMILIES)) {
  for (const word of [family, ...words.split(/\s+/)]) PLAIN_COLOURS.set(word, { colour, family });
  for (const [, names = '', shade = ''] of shades.matchAll(/([a-z,]+) (#\w+)/g)) {
    for (const name of names.split(',')) TRADE_SHADES.set(name, { colour: shade, family });
  }
}

function wordsOf(name: string): string[] {
  const folded = foldLatin(name).toLowerCase().replaceAll('ß', 'ss');
  return (folded.match(/\p{L}+/gu) ?? []).map(americanSpelling);
}

function lookUp(shades: ReadonlyMap<string, Shade>, word: string): Shade | undefined {
  return shades.get(word) ?? (word.length > 4 ? shades.get(word.replace(ENDING, '')) : undefined);
}

/** German joins its words, as in dunkelblau and olivgrün. */
function splitCompound(word: string): string[] {
  if (TRADE_SHADES.has(word) || PLAIN_COLOURS.has(word)) return [word];
  const plain = /(?<=.{3})(blau|braun|gelb|gra[uy]|grey|grue?n|rosa|schwarz|weiss|(?<!car|par)rot)$/.exec(
    word,
  );
  return plain ? [word.slice(0, plain.index), plain[0]] : [word];
}

/** The last plain colour decides the family, so Slate Blue is a blue. A shade of that family is more exact. */
function shadeOf(name: string): Shade | undefined {
  const words = wordsOf(name).flatMap(splitCompound);
  const found = (shades: ReadonlyMap<string, Shade>, among = words): Shade[] =>
    among.flatMap((word) => lookUp(shades, word) ?? []);
  const pairs = words.slice(1).map((word, at) => words[at] + word);
  const plain = found(PLAIN_COLOURS).at(-1);
  const shade =
    found(TRADE_SHADES, pairs)[0] ??
    found(TRADE_SHADES).find(({ family }) => !plain || family === plain.family) ??
    plain ??
    found(CSS_SHADES, [words.join(''), ...words])[0];
  if (!shade) return undefined;
  if (words.some((word) => DARK_WORDS.test(word))) return { ...shade, colour: mixed(shade.colour, 0, 0.4) };
  if (words.some((word) => LIGHT_WORDS.test(word)))
    return { ...shade, colour: mixed(shade.colour, 255, 0.55) };
  return shade;
}

/** Red White Black is three colours, but Blue Grey is one. */
function partsOf(name: string): string[] {
  const words = wordsOf(name);
  const isList =
    words.every((word) => PLAIN_COLOURS.has(word)) &&
    words.some((word) => /^(black|white)$/.test(PLAIN_COLOURS.get(word)?.family ?? ''));
  return isList ? words : name.split(SEPARATOR);
}

/** The colours that a name speaks of, each as `#rrggbb`. None when it is unknown. */
export function guessColours(name: string): string[] {
  const colours = partsOf(name).flatMap((part) => shadeOf(part)?.colour ?? []);
  if (colours.length === 0 && wordsOf(name).some((word) => MANY_COLOURS.test(word))) return RAINBOW;
  return colours.slice(0, MAX_SWATCH_COLOURS);
}

/** The plain colour that a name is a shade of, in English. A name of several colours has none. */
export function colourFamily(name: string): string | undefined {
  const [only, ...others] = partsOf(name);
  return only && others.length === 0 ? shadeOf(only)?.family : undefined;
}

/** Whether a name is a plain colour and nothing more, in any of the languages. */
export function isPlainColour(name: string): boolean {
  return PLAIN_COLOURS.has(wordsOf(name).join(' '));
}

/** Reads colours as the owner types them: `#1f2a44`, `#fff` or `navy/white`. Undefined if one is unknown. */
export function readColours(typed: string): string[] | undefined {
  const colours = typed.split(SEPARATOR).map((part) => {
    const digits = /^#?([\da-f]{3}|[\da-f]{6})$/.exec(part.trim().toLowerCase())?.[1];
    if (digits) return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
    return /^[\p{L}\s-]+$/u.test(part) ? shadeOf(part)?.colour : undefined;
  });
  const known = colours.filter((colour) => colour !== undefined);
  return known.length === colours.length && known.length <= MAX_SWATCH_COLOURS ? known : undefined;
}

/** A CSS `background` that shows the colours side by side. */
export function swatchOf(colours: readonly string[]): string | null {
  if (colours.length < 2) return colours[0] ?? null;
  const edge = (at: number): string => `${Math.round((100 * at) / colours.length)}%`;
  const stops = colours.map((colour, at) => `${colour} ${edge(at)} ${edge(at + 1)}`);
  return `linear-gradient(135deg, ${stops.join(', ')})`;
}
