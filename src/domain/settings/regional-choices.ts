/** What the settings offer for language, time zone and currency. */

export interface Choice {
  value: string;
  label: string;
}

const LOCALES = `
  ar-AE ar-EG ar-SA bg-BG bn-BD ca-ES cs-CZ da-DK de-AT de-CH de-DE el-GR en-AU en-CA en-GB en-IE en-IN en-NG
  en-NZ en-SG en-US en-ZA es-AR es-CL es-CO es-ES es-MX es-US et-EE fa-IR fi-FI fr-BE fr-CA fr-CH fr-FR he-IL
  hi-IN hr-HR hu-HU id-ID is-IS it-CH it-IT ja-JP ko-KR lt-LT lv-LV ms-MY nb-NO nl-BE nl-NL pl-PL pt-BR pt-PT
  ro-RO ru-RU sk-SK sl-SI sr-RS sv-SE sw-KE ta-IN th-TH tr-TR uk-UA ur-PK vi-VN zh-CN zh-HK zh-TW`
  .trim()
  .split(/\s+/);

function choices(values: string[], labelOf: (value: string) => string | undefined): Choice[] {
  return [...new Set(values)]
    .map((value) => ({ value, label: labelOf(value) ?? value }))
    .sort((a, b) => a.label.localeCompare(b.label, 'en'));
}

export function localeChoices(current: string): Choice[] {
  const names = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' });
  return choices([current, ...LOCALES], (locale) => names.of(locale));
}

export function timeZoneChoices(current: string): Choice[] {
  return choices([current, 'UTC', ...Intl.supportedValuesOf('timeZone')], (zone) =>
    zone.replaceAll('_', ' '),
  );
}

export function currencyChoices(): Choice[] {
  const names = new Intl.DisplayNames('en', { type: 'currency' });
  return choices(Intl.supportedValuesOf('currency'), (code) => `${code} · ${names.of(code)}`);
}
