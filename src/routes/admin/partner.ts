import { type Response, Router } from 'express';
import { z } from 'zod';
import { MARKETPLACES, partnerSettings, searchOf, showableItems } from '../../domain/partner.js';
import { AMAZON_VARIABLES, amazonAccount } from '../../integrations/partner/amazon-account.js';
import { findPartnerFeed } from '../../repositories/partner.js';
import { saveSettings } from '../../repositories/settings/settings.js';
import { queuePartnerRefresh } from '../../services/partner.js';
import type { Services } from '../../services/services.js';
import { checkbox, choice, field, text } from '../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../web/forms/form.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const partnerForm = z.object({
  enabled: checkbox(),
  title: text({ max: 60, required: true }),
  keywords: text({ max: 200, required: true }),
  tag: field((typed, refuse) =>
    /^[\w.-]{1,64}$/.test(typed.trim())
      ? typed.trim()
      : refuse({ text: 'Enter your associate tag, such as myshop-20.' }),
  ),
  marketplace: choice(MARKETPLACES),
});

function partnerAdminRouter(services: Pick<Services, 'config' | 'db' | 'settings'>): Router {
  const { config, db, settings } = services;
  const account = amazonAccount(config.environment);
  const router = Router();

  async function show(res: Response, form: Form): Promise<void> {
    const partner = settings.read(partnerSettings);
    const feed = await findPartnerFeed(db, searchOf(partner));
    res.render('admin/partner', {
      form,
      shelf: feed,
      shown: showableItems(feed, db.clock.now()).length,
      enabled: partner.enabled,
      ready: account.state === 'ready',
      problems: account.state === 'incomplete' ? account.problems : [],
      variables: AMAZON_VARIABLES,
      marketplaces: MARKETPLACES.map((value) => ({ value, label: value.replace('www.', '') })),
    });
  }

  router.get('/partner', (_req, res) => show(res, formOf(settings.read(partnerSettings))));

  router.post('/partner', async (req, res) => {
    const read = readForm(partnerForm, req.body);
    if (!read.ok) return show(res.status(REJECTED), read.form);
    await db.transaction(async (tx) => {
      await saveSettings(tx, partnerSettings, read.data);
      await queuePartnerRefresh(tx);
    });
    notify(res, 'success', 'Saved the partner department.');
    res.redirect(303, '/admin/partner');
  });

  return router;
}

export const partnerScreen: Screen = {
  paths: ['/partner'],
  permission: 'settings',
  menu: { group: 'Catalogue', label: 'Partner shop' },
  routers: [partnerAdminRouter],
};
