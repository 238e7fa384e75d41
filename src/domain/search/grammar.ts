/** What search knows of a language beyond its stems. Words are in lower case and without accents. */
export interface Grammar {
  /** The word that says what a thing is comes first (sauce tomate), rather than last (tomato sauce). */
  isHeadFirst: boolean;
  /** What follows one of these tells what a thing is for, comes with or is made of. */
  prepositions: readonly string[];
  /** Set where compounds are written as one word: the letters that may join their parts. */
  joints?: readonly string[];
}

function grammar(prepositions: string, others: Partial<Grammar> = {}): Grammar {
  return { isHeadFirst: false, prepositions: prepositions.split(' '), ...others };
}

/** By the name of the language's stemmer. */
const GRAMMARS: Readonly<Record<string, Grammar>> = {
  danish: grammar('af fra i med til uden', { joints: ['', 's', 'e'] }),
  dutch: grammar('in met uit van voor zonder', { joints: ['', 's', 'e', 'n', 'en'] }),
  english: grammar('by for from in of with without'),
  finnish: grammar('ilman', { joints: ['', 'n'] }),
  french: grammar('avec en pour sans', { isHeadFirst: true }),
  german: grammar('aus fur in mit ohne von zum zur', { joints: ['', 's', 'e', 'n', 'en', 'er', 'es'] }),
  italian: grammar('con per senza', { isHeadFirst: true }),
  norwegian: grammar('av for fra i med til uten', { joints: ['', 's', 'e'] }),
  portuguese: grammar('com para sem', { isHeadFirst: true }),
  spanish: grammar('con para sin', { isHeadFirst: true }),
  swedish: grammar('av for fran i med till utan', { joints: ['', 's', 'e', 'a', 'o', 'u'] }),
};

export function grammarOf(language: string): Grammar | undefined {
  return GRAMMARS[language];
}
