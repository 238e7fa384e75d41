/** What search knows of a language beyond its stems. Words are in lower case and without accents. */
export interface Grammar {
  /** The word that says what a thing is comes first (sauce tomate), rather than last (tomato sauce). */
  isHeadFirst: boolean;
  /** What follows one of these tells what a thing is for, comes with or is made of. */
  prepositions: readonly string[];
  /** Set where compounds are written as one word: the letters that may join their parts. */
  joints?: readonly string[];
  /** Rewritings between singular and plural, where the spelling of the stem changes. */
  numberChanges?: readonly Rewriting[];
}

type Rewriting = readonly [ending: RegExp, replacement: string];

/** A last f or s is voiced (schroef, schroeven), and an open syllable has one vowel (boot, boten; jas, jassen). */
const DUTCH_CHANGES: readonly Rewriting[] = [
  [/(?:([aeou])\1)?f$/, '$1ven'],
  [/(?:([aeou])\1)?s$/, '$1zen'],
  [/([aeou])\1([^aeiou])$/, '$1$2en'],
  [/ven$/, 'f'],
  [/zen$/, 's'],
  [/(?<![aeiou])([aeou])ven$/, '$1$1f'],
  [/(?<![aeiou])([aeou])zen$/, '$1$1s'],
  [/(?<![aeiou])([aeou])([^aeiou])en$/, '$1$1$2'],
  [/([^aeiou])\1en$/, '$1'],
];

/** The e of a last -el, -en or -er drops out, and a double consonant with it: cykel, cyklar; sykkel, sykler. */
function nordicChanges(...plurals: string[]): Rewriting[] {
  return plurals.flatMap((plural): Rewriting[] => [
    [/([^aeiouy])\1?e([lnr])$/, `$1$2${plural}`],
    [new RegExp(`([^aeiouy])([lnr])${plural}$`), '$1e$2'],
    [new RegExp(`([^aeiouy])([lnr])${plural}$`), '$1$1e$2'],
  ]);
}

function grammar(prepositions: string, others: Partial<Grammar> = {}): Grammar {
  return { isHeadFirst: false, prepositions: prepositions.split(' '), ...others };
}

/** By the name of the language's stemmer. */
const GRAMMARS: Readonly<Record<string, Grammar>> = {
  danish: grammar('af fra i med til uden', { joints: ['', 's', 'e'], numberChanges: nordicChanges('er') }),
  dutch: grammar('in met uit van voor zonder', {
    joints: ['', 's', 'e', 'n', 'en'],
    numberChanges: DUTCH_CHANGES,
  }),
  english: grammar('by for from in of with without'),
  finnish: grammar('ilman', { joints: ['', 'n'] }),
  french: grammar('avec en pour sans', { isHeadFirst: true }),
  german: grammar('aus fur in mit ohne von zum zur', { joints: ['', 's', 'e', 'n', 'en', 'er', 'es'] }),
  italian: grammar('con per senza', { isHeadFirst: true }),
  norwegian: grammar('av for fra i med til uten', {
    joints: ['', 's', 'e'],
    numberChanges: nordicChanges('er'),
  }),
  portuguese: grammar('com para sem', { isHeadFirst: true }),
  spanish: grammar('con para sin', { isHeadFirst: true }),
  swedish: grammar('av for fran i med till utan', {
    joints: ['', 's', 'e', 'a', 'o', 'u'],
    numberChanges: nordicChanges('ar', 'er', 'or'),
  }),
};

export function grammarOf(language: string): Grammar | undefined {
  return GRAMMARS[language];
}
