import { type Request, Router } from 'express';
import { setMarketingOptIn } from '../repositories/customers/customers.js';
import { cancelStockAlerts } from '../services/inventory.js';
import { MAILING_LISTS, type MailingList, subscriberOf } from '../services/mail/unsubscribe.js';
import type { Services } from '../services/services.js';
import { found } from '../web/rendering/http-error.js';

export function unsubscribeRouter({ db, secret }: Pick<Services, 'db' | 'secret'>): Router {
  const router = Router();

  function subscription({ params }: Request): { list: MailingList; email: string } {
    const list = found(MAILING_LISTS.find((known) => known === params.list));
    return { list, email: found(subscriberOf(secret, list, String(params.token))) };
  }

  // Mail scanners open every link, so opening this one only asks.
  router.get('/unsubscribe/:list/:token', (req, res) => res.render('account/unsubscribe', subscription(req)));

  // RFC 8058 forbids answering a mail program's post with a redirect.
  router.post('/unsubscribe/:list/:token', async (req, res) => {
    const { list, email } = subscription(req);
    await (list === 'alerts' ? cancelStockAlerts(db, email) : setMarketingOptIn(db, email, false));
    res.render('account/unsubscribe', { list, email, done: true });
  });

  return router;
}
