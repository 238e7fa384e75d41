import { createLocale, type Locale } from '../../domain/settings/locale.js';
import { type SettingsSection, type ShopSettings, shopSettings } from '../../domain/settings/shop.js';
import type { Theme } from '../../integrations/theme.js';
import { loadSettings } from '../../repositories/settings/settings.js';
import type { Revisions } from '../system/revisions.js';

/** The owner's settings as of the last refresh. `saveSettings` changes them. */
export interface Settings {
  readonly shop: ShopSettings;
  readonly locale: Locale;
  read<Values>(section: SettingsSection<Values>): Values;
}

export async function watchSettings(revisions: Revisions, theme: Theme): Promise<Settings> {
  const watched = await revisions.watch('settings', async (db) => {
    const stored = await loadSettings(db);
    const parsed = new Map<string, unknown>();
    function read<Values>({ name, schema }: SettingsSection<Values>): Values {
      if (!parsed.has(name)) parsed.set(name, schema.parse(stored.get(name) ?? {}));
      return parsed.get(name) as Values;
    }
    const shop = read(shopSettings);
    return { read, shop, locale: createLocale(shop, theme.translations(shop.locale)) };
  });
  return {
    get shop(): ShopSettings {
      return watched.current.shop;
    },
    get locale(): Locale {
      return watched.current.locale;
    },
    read: (section) => watched.current.read(section),
  };
}
