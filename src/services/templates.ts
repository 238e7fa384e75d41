import nunjucks from 'nunjucks';
import type { Locale } from '../domain/locale.js';
import { currencyDigits, toDecimal } from '../domain/money.js';
import { pageWindow } from '../domain/paging.js';
import { productPath, withQuery } from '../domain/paths.js';
import { picturePath, pictureSrcset } from '../domain/picture.js';
import { scriptJson } from '../domain/structured-data.js';
import type { Theme } from '../integrations/theme.js';
import type { Settings } from './settings.js';

/** Renders pages and mail. What is added here can be used in any template, macros included. */
export type Templates = nunjucks.Environment;

const LOCALE_FUNCTIONS = ['t', 'tn', 'money', 'number', 'weight', 'date', 'dateTime', 'country'] as const;

export function createTemplates(theme: Theme, settings: Settings, baseUrl: string): Templates {
  const templates = new nunjucks.Environment(new nunjucks.FileSystemLoader(theme.viewFolders), {
    autoescape: true,
    trimBlocks: true,
    lstripBlocks: true,
  });
  const globals = {
    baseUrl,
    productPath,
    withQuery,
    picturePath,
    pictureSrcset,
    pageWindow,
    scriptJson,
    linkHost: (link: string) => (URL.canParse(link) ? new URL(link).hostname.replace(/^www\./, '') : link),
    asset: (name: string) => `/assets/${theme.assetVersion}/${name}`,
    decimal: (amount: number, currency = settings.shop.currency) =>
      toDecimal(amount, currencyDigits(currency)),
    shopSettings: () => settings.shop,
    textDirection: (): Locale['direction'] => settings.locale.direction,
  };
  for (const [name, value] of Object.entries(globals)) templates.addGlobal(name, value);
  for (const name of LOCALE_FUNCTIONS) {
    templates.addGlobal(name, (...values: unknown[]) =>
      Reflect.apply(settings.locale[name], undefined, values),
    );
  }
  return templates;
}
