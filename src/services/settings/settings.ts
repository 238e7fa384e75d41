import type { Db } from '../../db/database.js';
import { digitsIn } from '../../domain/settings/currencies.js';
import { createLocale, type Locale } from '../../domain/settings/locale.js';
import { type SettingsSection, type ShopSettings, shopSettings } from '../../domain/settings/shop.js';
import type { Theme } from '../../integrations/theme.js';
import { loadSection, loadSettings } from '../../repositories/settings/settings.js';
import type { Revisions } from '../system/revisions.js';
import { settleCurrencies } from './decimals.js';

/** The owner's settings as of the last refresh. `saveSettings` changes them. */
export interface Settings {
  readonly shop: ShopSettings;
  readonly locale: Locale;
  read<Values>(section: SettingsSection<Values>): Values;
  /** For an order's currency, which may no longer be the shop's. */
  digitsOf(currency: string): number;
}

/** For a transaction that must see what is stored now, rather than what the process holds. */
export async function loadShop(tx: Db): Promise<ShopSettings> {
  const chosen = await loadSection(tx, shopSettings);
  return { ...chosen, digits: digitsIn(await settleCurrencies(tx, chosen.currency), chosen.currency) };
}

export async function watchSettings(revisions: Revisions, theme: Theme): Promise<Settings> {
  const watched = await revisions.watch('settings', async (db) => {
    const stored = await loadSettings(db);
    const parsed = new Map<string, unknown>();
    function read<Values>({ name, schema }: SettingsSection<Values>): Values {
      if (!parsed.has(name)) parsed.set(name, schema.parse(stored.get(name) ?? {}));
      return parsed.get(name) as Values;
    }
    const chosen = read(shopSettings);
    const currencies = await settleCurrencies(db, chosen.currency);
    const shop = { ...chosen, digits: digitsIn(currencies, chosen.currency) };
    return {
      read,
      shop,
      currencies,
      locale: createLocale(shop, currencies, theme.translations(shop.locale)),
    };
  });
  return {
    get shop(): ShopSettings {
      return watched.current.shop;
    },
    get locale(): Locale {
      return watched.current.locale;
    },
    read: (section) => watched.current.read(section),
    digitsOf: (currency) => digitsIn(watched.current.currencies, currency),
  };
}
