import { type Request, type Response, Router } from 'express';
import { z } from 'zod';
import { withQuery } from '../../../platform/urls.js';
import { findProductIds, findProductTableRows } from '../../../repositories/catalog/product-table.js';
import {
  addCampaign,
  addCampaignProduct,
  type Campaign,
  countCampaignMail,
  deleteDraft,
  findAudience,
  findCampaign,
  findCampaignProducts,
  listCampaigns,
  removeCampaignProduct,
  updateDraft,
} from '../../../repositories/promotions/campaigns.js';
import {
  type CampaignServices,
  cardsOf,
  previewMessage,
  startCampaign,
} from '../../../services/promotions.js';
import { text } from '../../../web/forms/fields.js';
import { type Form, formOf, REJECTED, readForm } from '../../../web/forms/form.js';
import { idParam, queryText } from '../../../web/forms/request.js';
import { found, HttpError } from '../../../web/rendering/http-error.js';
import { notify } from '../../../web/rendering/notices.js';
import type { Screen } from '../screen.js';

const MAX_PRODUCTS = 100;
const MAX_LISTED = 500;
const MATCHES_SHOWN = 10;
const READERS_SHOWN = 10;

const textForm = z.object({
  subject: text({ max: 150, required: true }),
  introduction: text({ max: 5000, multiline: true }),
});

function pathOf({ id }: Campaign): string {
  return `/admin/campaigns/${id}`;
}

function showTextForm(res: Response, form: Form, campaign?: Campaign): void {
  res.render('admin/campaigns/edit', {
    title: campaign ? 'Edit the words' : 'Start a campaign',
    campaign,
    form,
  });
}

function campaignsAdminRouter(services: CampaignServices): Router {
  const { db, config, settings } = services;
  const router = Router();
  const campaignIn = async (req: Request): Promise<Campaign> => found(await findCampaign(db, idParam(req)));

  async function draftIn(req: Request): Promise<Campaign> {
    const campaign = await campaignIn(req);
    if (campaign.status === 'draft') return campaign;
    throw new HttpError(409, { text: 'This campaign has been started, so it can no longer be changed.' });
  }

  async function saveText(req: Request, res: Response, draft?: Campaign): Promise<void> {
    const read = readForm(textForm, req.body);
    if (!read.ok) return showTextForm(res.status(REJECTED), read.form, draft);
    if (draft) await updateDraft(db, draft.id, read.data);
    const campaign = draft ?? (await addCampaign(db, read.data));
    notify(res, 'success', `Saved the draft “${read.data.subject}”.`);
    res.redirect(303, pathOf(campaign));
  }

  router.get('/campaigns', async (_req, res) => {
    res.render('admin/campaigns/list', {
      title: 'Campaigns',
      campaigns: await listCampaigns(db, MAX_LISTED),
    });
  });

  router.get('/campaigns/new', (_req, res) => {
    showTextForm(res, formOf({ subject: settings.locale.t('A few things that you may like') }));
  });
  router.post('/campaigns/new', (req, res) => saveText(req, res));

  router.get('/campaigns/:id/words', async (req, res) => {
    const draft = await draftIn(req);
    showTextForm(res, formOf(draft), draft);
  });
  router.post('/campaigns/:id/words', async (req, res) => saveText(req, res, await draftIn(req)));

  router.get('/campaigns/:id', async (req, res) => {
    const campaign = await campaignIn(req);
    const q = queryText(req, 'q').slice(0, 200);
    const products = await findCampaignProducts(db, campaign.id);
    const matchIds = q ? await findProductIds(db, { q }, MATCHES_SHOWN + products.length) : [];
    const unchosen = matchIds.filter((id) => !products.some((product) => product.id === id));
    const audience =
      campaign.status === 'draft' ? await findAudience(db, campaign.id, READERS_SHOWN) : undefined;
    const cards = await cardsOf(db, campaign);
    const preview = previewMessage(services, campaign, cards, audience?.first[0] ?? { name: '…' });
    res.render('admin/campaigns/campaign', {
      title: campaign.subject,
      path: pathOf(campaign),
      matches: await findProductTableRows(db, unchosen.slice(0, MATCHES_SHOWN)),
      preview: preview.ok ? preview.value.html : '',
      templateError: preview.ok ? campaign.failure : preview.message.text,
      counts: campaign.status === 'draft' ? undefined : await countCampaignMail(db, campaign.id),
      hasMailServer: Boolean(config.smtpUrl),
      ...{ campaign, q, products, audience, cards },
    });
  });

  router.post('/campaigns/:id/products/:productId', async (req, res) => {
    const draft = await draftIn(req);
    if ((await findCampaignProducts(db, draft.id)).length >= MAX_PRODUCTS) {
      notify(res, 'error', `A campaign can have up to ${MAX_PRODUCTS} products.`);
    } else {
      await addCampaignProduct(db, draft.id, idParam(req, 'productId'));
      notify(res, 'success', `Added a product to “${draft.subject}”.`);
    }
    res.redirect(303, withQuery(pathOf(draft), { q: queryText(req, 'q') }));
  });

  router.post('/campaigns/:id/products/:productId/remove', async (req, res) => {
    const draft = await draftIn(req);
    await removeCampaignProduct(db, draft.id, idParam(req, 'productId'));
    notify(res, 'success', `Removed a product from “${draft.subject}”.`);
    res.redirect(303, pathOf(draft));
  });

  router.get('/campaigns/:id/send', async (req, res) => {
    const draft = await draftIn(req);
    const { size } = await findAudience(db, draft.id, 1);
    const readers = `${size} ${size === 1 ? 'customer' : 'customers'}`;
    res.render('admin/confirm', {
      title: `Send “${draft.subject}”?`,
      consequence: config.smtpUrl
        ? `It goes to ${readers}. A campaign is sent once, and cannot be called back.`
        : `No mail server is set, so its messages to ${readers} would only be kept in the outbox. A campaign can be started only once.`,
      button: 'Send',
      back: pathOf(draft),
    });
  });

  router.post('/campaigns/:id/send', async (req, res) => {
    const campaign = await campaignIn(req);
    const outcome = await startCampaign(services, campaign.id);
    if (!outcome.ok) notify(res, 'error', outcome.message.text);
    else
      notify(
        res,
        'success',
        `Began ${config.smtpUrl ? 'sending' : 'writing'} “${campaign.subject}” to an audience of ${outcome.value.recipients}.`,
      );
    res.redirect(303, pathOf(campaign));
  });

  router.get('/campaigns/:id/delete', async (req, res) => {
    const draft = await draftIn(req);
    res.render('admin/confirm', {
      title: `Delete “${draft.subject}”?`,
      consequence: 'The draft has not been sent to anybody.',
      back: pathOf(draft),
    });
  });

  router.post('/campaigns/:id/delete', async (req, res) => {
    const draft = await draftIn(req);
    await deleteDraft(db, draft.id);
    notify(res, 'success', `Deleted the draft “${draft.subject}”.`);
    res.redirect(303, '/admin/campaigns');
  });

  return router;
}

export const campaignsScreen: Screen = {
  paths: ['/campaigns'],
  permission: 'promotions',
  menu: { group: 'Marketing', label: 'Campaigns' },
  routers: [campaignsAdminRouter],
};
