import type { Config } from '../config.js';
import type { Database } from '../db/database.js';
import type { Navigation } from '../domain/catalog/navigation.js';
import type { Attributes } from '../domain/filters/attributes.js';
import type { configuredGateways } from '../integrations/gateways/index.js';
import type { Log } from '../integrations/log.js';
import type { PictureStore } from '../integrations/pictures/store.js';
import type { Smtp } from '../integrations/smtp.js';
import type { Theme } from '../integrations/theme.js';
import type { Listings } from './filters/listings.js';
import type { Search } from './search/search.js';
import type { Settings } from './settings/settings.js';
import type { Revisions, Watched } from './system/revisions.js';
import type { Templates } from './system/templates.js';

export interface Foundation {
  config: Config;
  db: Database;
  log: Log;
}

/** Everything in a process that holds state. Use cases are plain functions that pick what they need. */
export interface Services extends Foundation {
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
  /** Undefined when no mail server is set. */
  smtp: Smtp | undefined;

  search: Search;
  /** Leaves the database open. */
  close(): Promise<void>;
}
