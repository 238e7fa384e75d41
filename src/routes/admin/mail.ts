import { Router } from 'express';
import { MAIL_STATUSES, OUTBOX_DAYS } from '../../domain/mail.js';
import { findUnwrittenMail } from '../../repositories/events/backlog.js';
import { countMail, findMail, findMailTrouble, listMail, setMailStatus } from '../../repositories/mail.js';
import { mailSender } from '../../services/mail/deliver.js';
import { queueMail, sendNow } from '../../services/mail/queue.js';
import type { Services } from '../../services/services.js';
import { currentStaff } from '../../web/auth/staff.js';
import { idParam, queryText } from '../../web/forms/request.js';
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
    const paging = nearestPage(req, PAGE_SIZE, await countMail(db, { text: q, status }));
    res.render('admin/outbox/list', {
      q,
      status,
      paging,
      canSend,
      days: OUTBOX_DAYS,
      sender: mailSender(services),
      trouble: await findMailTrouble(db),
      unwritten: await findUnwrittenMail(db),
      messages: await listMail(db, { text: q, status }, paging),
    });
  });

  router.post('/outbox/test', async (_req, res) => {
    const to = currentStaff(res).email;
    await db.transaction((tx) => queueMail(services, tx, { to, template: 'test', values: {} }));
    notify(res, 'success', `Wrote a test message to ${to}.`);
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
    else {
      await sendNow(db, mail);
      notify(res, 'success', `Queued message ${mail.id} for sending.`);
    }
    res.redirect(303, `/admin/outbox/${mail.id}`);
  });

  router.post('/outbox/:id/keep', async (req, res) => {
    const { id } = found(await findMail(db, idParam(req)));
    await setMailStatus(db, id, 'kept');
    notify(res, 'success', `Stopped trying to send message ${id}.`);
    res.redirect(303, `/admin/outbox/${id}`);
  });

  return router;
}

export const outboxScreen: Screen = {
  paths: ['/outbox'],
  permission: 'settings',
  menu: { group: 'Records', label: 'Outbox' },
  routers: [outboxAdminRouter],
};
