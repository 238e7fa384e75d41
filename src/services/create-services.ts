import { brandOf, swatchesOf } from '../domain/catalog/card.js';
import type { Card } from '../domain/catalog/listing.js';
import { configuredGateways } from '../integrations/gateways/index.js';
import { createPictureStore } from '../integrations/pictures/index.js';
import { createSmtp } from '../integrations/smtp.js';
import { loadTheme } from '../integrations/theme.js';
import { loadNavigation } from '../repositories/catalog/navigation.js';
import { loadAttributes } from '../repositories/filters/attributes.js';
import { loadSecret } from '../repositories/system/secrets.js';
import { offerFooterPages } from './content/footer-pages.js';
import { createListings } from './filters/listings.js';
import { createSearch } from './search/search.js';
import type { Foundation, Services } from './services.js';
import { watchSettings } from './settings/settings.js';
import { createRevisions } from './system/revisions.js';
import { createTemplates } from './system/templates.js';

export async function createServices(foundation: Foundation): Promise<Services> {
  const { config, db } = foundation;
  const theme = loadTheme(config.themeDir);
  const revisions = createRevisions(db);
  const settings = await watchSettings(revisions, theme);
  const attributes = await revisions.watch('attributes', loadAttributes);
  const navigation = await revisions.watch('navigation', loadNavigation);
  const templates = createTemplates(theme, settings, config.baseUrl);
  const smtp = config.smtpUrl ? createSmtp(config.smtpUrl) : undefined;
  templates.addGlobal('sendsMail', smtp !== undefined);
  templates.addGlobal('brandOf', (card: Card) => brandOf(card, attributes.current));
  templates.addGlobal('swatchesOf', (card: Card) =>
    swatchesOf(card, attributes.current, settings.shop.hideSoldOut),
  );
  await offerFooterPages(revisions, templates);
  const search = await createSearch({ ...foundation, revisions, attributes, navigation, settings });
  return {
    ...foundation,
    secret: await loadSecret(db, 'cookies'),
    theme,
    revisions,
    settings,
    navigation,
    attributes,
    templates,
    search,
    listings: await createListings({ db, revisions, attributes, navigation, settings }),
    pictures: createPictureStore(config),
    gateways: configuredGateways(config.environment),
    smtp,
    async close(): Promise<void> {
      await smtp?.close();
      await search.close();
    },
  };
}
