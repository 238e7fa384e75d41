import type { Translations } from '../../src/platform/translation.js';
import type { Sentence } from './sentences.js';

/** JSON has no comments, so this entry says where a file's translations come from. */
export const NOTE = '//';
/** Only a theme's copy of a released template still says these. */
const RELEASED = ['We have sent you a message. Open the link in it to finish.'];

function placeholders(text: string) {
  return [...new Set(text.match(/\{\w+\}/g))].sort().join(' ') || 'none';
}

/** Rules that only millions or fractions select may be left to `other`. */
function pluralForms(language: string) {
  const rules = new Intl.PluralRules(language);
  const selected = Array.from({ length: 200 }, (_, count) => rules.select(count));
  return [...new Set([...selected, 'other' as const])];
}

function faultsOf({ text, one, file }: Sentence, entry: Translations[string] | undefined, forms: string[]) {
  const key = JSON.stringify(text);
  if (entry === undefined) {
    const english = one ? Object.fromEntries(forms.map((form) => [form, form === 'one' ? one : text])) : text;
    return [`add ${key}: ${JSON.stringify(english)} (for ${file})`];
  }
  if (!one && typeof entry !== 'string') return [`${key} is not counted, so it takes one string`];
  const given: Record<string, string> = typeof entry === 'string' ? { other: entry } : entry;
  return [
    ...(one ? forms : ['other'])
      .filter((form) => !given[form])
      .map((form) => `${key} lacks its "${form}" form`),
    ...Object.values(given)
      .filter((translated) => placeholders(translated) !== placeholders(text))
      .map((translated) => `${key} has placeholders ${placeholders(text)}, unlike "${translated}"`),
  ];
}

/** One line for each thing to change in a language's file. */
export function translationFaults(language: string, translations: Translations, sentences: Sentence[]) {
  const forms = pluralForms(language);
  const used = new Set([NOTE, ...RELEASED, ...sentences.map(({ text }) => text)]);
  return [
    ...new Set(sentences.flatMap((sentence) => faultsOf(sentence, translations[sentence.text], forms))),
    ...Object.keys(translations)
      .filter((text) => !used.has(text))
      .map((text) => `remove ${JSON.stringify(text)}`),
  ];
}
