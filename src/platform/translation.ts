export type Placeholders = Readonly<Record<string, string | number>>;

/** An English sentence with `{placeholders}`, to be translated where it is shown. */
export interface Message {
  text: string;
  values?: Placeholders;
}

/** Also marks the sentence for the check that every language has it, so pass a literal. */
export function message(text: string, values?: Placeholders): Message {
  return values ? { text, values } : { text };
}

/** Keyed by the English sentence. A counted sentence is keyed by its plural, and has a form for each rule. */
export type Translations = Readonly<Record<string, string | Partial<Record<Intl.LDMLPluralRule, string>>>>;

export interface Translator {
  t(sentence: string | Message, values?: Placeholders): string;
  /** `tn('{count} item', '{count} items', 3)` */
  tn(one: string, other: string, count: number, values?: Placeholders): string;
}

function fill(sentence: string, values: Placeholders | undefined): string {
  if (!values) return sentence;
  return sentence.replace(/\{(\w+)\}/g, (placeholder, name: string) => String(values[name] ?? placeholder));
}

export function createTranslator(locale: string, translations: Translations): Translator {
  const sentences = new Map(Object.entries(translations));
  const plurals = new Intl.PluralRules(locale);
  const numbers = new Intl.NumberFormat(locale);

  function t(sentence: string | Message, values?: Placeholders): string {
    if (typeof sentence !== 'string') return t(sentence.text, sentence.values);
    const found = sentences.get(sentence);
    return fill(typeof found === 'string' ? found : sentence, values);
  }

  function tn(one: string, other: string, count: number, values?: Placeholders): string {
    const forms = sentences.get(other);
    const translated = typeof forms === 'object' ? (forms[plurals.select(count)] ?? forms.other) : forms;
    return fill(translated ?? (count === 1 ? one : other), { ...values, count: numbers.format(count) });
  }

  return { t, tn };
}

export const ENGLISH: Translator = createTranslator('en', {});
