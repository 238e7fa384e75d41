import { Router } from 'express';
import { MAIL_STATUSES, OUTBOX_DAYS } from '../../domain/mail/mail.js';
import { countMail, findMail, listMail } from '../../repositories/mail/outbox.js';
import { markKept } from '../../repositories/mail/queue.js';
import { findCampaign } from '../../repositories/promotions/campaigns.js';
import { queueMail, sendNow } from '../../services/mail/queue.js';
import { mailSender } from '../../services/mail/send.js';
import { findMailTrouble } from '../../services/mail/trouble.js';
import type { Services } from '../../services/services.js';
import { currentStaff } from '../../web/auth/staff.js';
import { idParam, parseId, queryText } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { nearestPage } from '../../web/rendering/nearest-page.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const PAGE_SIZE = 50;

function outboxAdminRouter(services: Services): Router {
  const { db, config } = services;
  const canSend = config.smtpUrl !== undefined;
  const router = Router();

  router.get('/outbox', async (req, res) => {
    const q = queryText(req, 'q');
    const status = MAIL_STATUSES.find((known) => known === queryText(req, 'status'));
    const campaignId = parseId(queryText(req, 'campaign'));
    const campaign = campaignId === undefined ? undefined : await findCampaign(db, campaignId);
    const search = { text: q, status, campaignId: campaign?.id };
    const paging = nearestPage(req, PAGE_SIZE, await countMail(db, search));
    const troubles = await findMailTrouble(db);
    res.render('admin/outbox/list', {
      q,
      status,
      paging,
      canSend,
      days: OUTBOX_DAYS,
      sender: mailSender(services),
      campaign,
      troubles,
      // A theme's copy of the released template reads this.
      trouble: troubles.holdups[0],
      messages: await listMail(db, search, paging),
    });
  });

  router.post('/outbox/test', async (_req, res) => {
    const to = currentStaff(res).email;
    const request = { to, template: 'test', values: {}, orStandard: true };
    const id = await db.transaction((tx) => queueMail(services, tx, request));
    if (canSend) await sendNow(db, id);
    const fate = canSend
      ? 'Reload this page to see whether the mail server took it.'
      : 'It is kept here, and not sent.';
    notify(res, 'success', `Wrote a test message to ${to}. ${fate}`);
    res.redirect(303, '/admin/outbox');
  });

  router.get('/outbox/:id', async (req, res) => {
    const mail = found(await findMail(db, idParam(req)));
    res.render('admin/outbox/message', { mail, canSend });
  });

  router.post('/outbox/:id/send', async (req, res) => {
    const mail = found(await findMail(db, idParam(req)));
    if (!canSend) notify(res, 'error', 'No mail server is set.');
    else if (mail.status === 'sent') notify(res, 'error', 'This message has been sent already.');
    else if (mail.status === 'dropped') notify(res, 'error', `This message is outdated. ${mail.lastError}`);
    else {
      await sendNow(db, mail.id);
      notify(res, 'success', `Queued message ${mail.id} for sending.`);
    }
    res.redirect(303, `/admin/outbox/${mail.id}`);
  });

  router.post('/outbox/:id/keep', async (req, res) => {
    const { id } = found(await findMail(db, idParam(req)));
    if (await markKept(db, id)) notify(res, 'success', `Stopped trying to send message ${id}.`);
    else notify(res, 'error', 'This message is no longer waiting, so there was nothing to stop.');
    res.redirect(303, `/admin/outbox/${id}`);
  });

  return router;
}

export const outboxScreen: Screen = {
  paths: ['/outbox'],
  permission: 'settings',
  menu: { group: 'Records', label: 'Outbox', keywords: 'e-mail' },
  routers: [outboxAdminRouter],
};
