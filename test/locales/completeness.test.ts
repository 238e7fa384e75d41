import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { NOTE, translationFaults } from './faults.js';
import { untranslatedText } from './literal-text.js';
import { sentencesInScript, sentencesInTemplate, shopSentences } from './sentences.js';
import { filesIn } from './sources.js';

/** Read by staff or by crawlers. The documents' layout has the staff's Print button. */
const ENGLISH_VIEWS =
  /^views\/(admin\/|seo\/|layouts\/admin\.|documents\/layout\.|mail\/fault\.|mail\/orders\/problem\.)/;

const sentences = shopSentences();

describe.each(['fr', 'de', 'es'])('the package’s %s text', (language) => {
  it('is marked as model-translated', () => {
    const shipped = filesIn('locales', `${language}.json`).map(({ source }) => JSON.parse(source)[NOTE]);
    expect(shipped).toEqual([expect.stringContaining('Model-translated')]);
  });
});

describe.each(filesIn('locales', '.json'))('$file', ({ file, source }) => {
  it('has every sentence, with its placeholders and plural forms, and no others', () => {
    expect(translationFaults(path.basename(file, '.json'), JSON.parse(source), sentences)).toEqual([]);
  });
});

describe('storefront and mail templates', () => {
  it('show no words that bypass translation', () => {
    const found = filesIn('views', '.njk')
      .filter(({ file }) => !ENGLISH_VIEWS.test(file))
      .flatMap(({ file, source }) => untranslatedText(source).map((text) => `${file}: ${text}`));
    expect(found).toEqual([]);
  });
});

describe('the check, given faulty text', () => {
  it('says what to add, mend and remove', () => {
    const marked = [
      ...sentencesInScript({ file: 'a.ts', source: "locale.t(ok ? 'Yes' : 'No'); message('Hi, {name}');" }),
      ...sentencesInTemplate({
        file: 'b.njk',
        source: "{{ f(label=tn('{count} hat', '{count} hats', n)) }}",
      }),
    ];
    const polish = {
      Yes: 'Tak',
      'Hi, {name}': 'Cześć, {imie}',
      '{count} hats': { one: '{count} kapelusz', many: '{count} kapeluszy', other: '{count} kapelusza' },
      Gone: 'Brak',
    };
    expect(translationFaults('pl', polish, marked)).toEqual([
      'add "No": "No" (for a.ts)',
      '"Hi, {name}" has placeholders {name}, unlike "Cześć, {imie}"',
      '"{count} hats" lacks its "few" form',
      'remove "Gone"',
    ]);
  });

  it('finds bare words in text, expressions and labels', () => {
    const source = `<p class="x">Hello</p>\n<p aria-label="Close">{{ 'Free' if free else t('Paid') }}</p>`;
    expect(untranslatedText(source)).toEqual(['Hello', 'Free', 'Close']);
  });
});
