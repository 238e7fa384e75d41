import type { Config } from '../config.js';
import type { Database } from '../db/database.js';
import type { Attributes } from '../domain/attributes.js';
import type { Navigation } from '../domain/navigation.js';
import { configuredGateways } from '../integrations/gateways/index.js';
import type { Log } from '../integrations/log.js';
import { createPictureStore } from '../integrations/pictures/index.js';
import type { PictureStore } from '../integrations/pictures/store.js';
import { loadTheme, type Theme } from '../integrations/theme.js';
import { loadAttributes } from '../repositories/filter-attributes.js';
import { loadNavigation } from '../repositories/navigation.js';
import { loadSecret } from '../repositories/secrets.js';
import { offerFooterPages } from './footer-pages.js';
import { createListings, type Listings } from './listing/index.js';
import { createRevisions, type Revisions, type Watched } from './revisions.js';
import { createSearch, type Search } from './search/index.js';
import { type Settings, watchSettings } from './settings.js';
import { createTemplates, type Templates } from './templates.js';

export interface Foundation {
  config: Config;
  db: Database;
  log: Log;
}

export interface CoreServices extends Foundation {
  /** Signs cookies. */
  secret: string;
  theme: Theme;
  revisions: Revisions;
  settings: Settings;
  navigation: Watched<Navigation>;
  attributes: Watched<Attributes>;
  listings: Listings;
  templates: Templates;
  pictures: PictureStore;
  gateways: ReturnType<typeof configuredGateways>;
}

/** Everything in a process that holds state. Use cases are plain functions that pick what they need. */
export interface Services extends CoreServices {
  search: Search;
  /** Leaves the database open. */
  close(): Promise<void>;
}

export async function createServices(foundation: Foundation): Promise<Services> {
  const { config, db } = foundation;
  const theme = loadTheme(config.themeDir);
  const revisions = createRevisions(db);
  const settings = await watchSettings(revisions, theme);
  const attributes = await revisions.watch('attributes', loadAttributes);
  const core: CoreServices = {
    ...foundation,
    secret: await loadSecret(db, 'cookies'),
    theme,
    revisions,
    settings,
    navigation: await revisions.watch('navigation', loadNavigation),
    attributes,
    listings: await createListings(db, revisions, attributes),
    templates: createTemplates(theme, settings, config.baseUrl),
    pictures: createPictureStore(config),
    gateways: configuredGateways(config.environment),
  };
  await offerFooterPages(core);
  const search = await createSearch(core);
  return { ...core, search, close: () => search.close() };
}
