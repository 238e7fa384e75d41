import { randomUUID } from 'node:crypto';
import nunjucks from 'nunjucks';
import { productPath } from '../../domain/catalog/paths.js';
import { scriptJson } from '../../domain/catalog/structured-data.js';
import { unitPriceOf } from '../../domain/catalog/unit-price.js';
import { picturePath, pictureSrcset } from '../../domain/pictures.js';
import type { Locale } from '../../domain/settings/locale.js';
import { RICH_TEXT_ELEMENTS } from '../../integrations/rich-text.js';
import type { Theme } from '../../integrations/theme.js';
import { toDecimal } from '../../platform/money.js';
import { packagePath } from '../../platform/package-path.js';
import { pageWindow } from '../../platform/paging.js';
import { ENGLISH } from '../../platform/translation.js';
import { withQuery } from '../../platform/urls.js';
import type { Settings } from '../settings/settings.js';

/** Renders pages and mail. */
export interface Templates {
  render(name: string, values: object): string;
  /** Leaves the owner's theme out. */
  renderStandard(name: string, values: object): string;
  /** For Express, which wants a template's fault in a callback. */
  renderPage(name: string, values: object, done: nunjucks.TemplateCallback<string>): void;
  /** What is added here can be used in any template, macros included. */
  addGlobal(name: string, value: unknown): void;
}

const LOCALE_FUNCTIONS = [
  't',
  'tn',
  'money',
  'currencySign',
  'number',
  'weight',
  'date',
  'dateTime',
  'country',
  'filterName',
] as const;

function createEnvironment(theme: Theme, settings: Settings, baseUrl: string): nunjucks.Environment {
  const templates = new nunjucks.Environment(new nunjucks.FileSystemLoader(theme.viewFolders), {
    autoescape: true,
    trimBlocks: true,
    lstripBlocks: true,
  });
  const globals = {
    baseUrl,
    productPath,
    unitPriceOf,
    withQuery,
    picturePath,
    pictureSrcset,
    pageWindow,
    scriptJson,
    formKey: () => randomUUID(),
    linkHost: (link: string) => (URL.canParse(link) ? new URL(link).hostname.replace(/^www\./, '') : link),
    richTextElements: RICH_TEXT_ELEMENTS,
    asset: (name: string) => `/assets/${theme.assetVersion}/${name}`,
    decimal: (amount: number, currency = settings.shop.currency) =>
      toDecimal(amount, settings.digitsOf(currency)),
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

export function createTemplates(theme: Theme, settings: Settings, baseUrl: string): Templates {
  const shop = createEnvironment(theme, settings, baseUrl);
  // The admin shares fields, pagers and their messages with the storefront, and stays in English.
  const admin = createEnvironment(theme, settings, baseUrl);
  admin.addGlobal('t', ENGLISH.t).addGlobal('tn', ENGLISH.tn);
  const standard = createEnvironment({ ...theme, viewFolders: [packagePath('views')] }, settings, baseUrl);
  const environmentOf = (name: string): nunjucks.Environment => (name.startsWith('admin/') ? admin : shop);

  return {
    render: (name, values) => environmentOf(name).render(name, values),
    renderStandard: (name, values) => standard.render(name, values),
    renderPage: (name, values, done) => environmentOf(name).render(name, values, done),
    addGlobal(name, value): void {
      for (const environment of [shop, admin, standard]) environment.addGlobal(name, value);
    },
  };
}
