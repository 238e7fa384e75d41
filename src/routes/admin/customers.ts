import { type Request, Router } from 'express';
import type { Customer } from '../../domain/customer.js';
import { listAddresses } from '../../repositories/accounts/addresses.js';
import { countCustomers, findCustomer, listCustomers } from '../../repositories/accounts/customers.js';
import { listReviewsBy } from '../../repositories/reviews.js';
import { listAlertsOf } from '../../repositories/stock-alerts.js';
import { offerReset } from '../../services/accounts/passwords.js';
import { deleteAccount } from '../../services/accounts/personal-data.js';
import type { Services } from '../../services/index.js';
import { found } from '../../web/http-error.js';
import { idParam, queryText } from '../../web/input.js';
import { nearestPage } from '../../web/nearest-page.js';
import { notify } from '../../web/notices.js';

const PAGE_SIZE = 50;

/** Notices name a customer by number, as they are kept in the activity log after the account has gone. */
export function customersAdminRouter(services: Services): Router {
  const { db, config } = services;
  const router = Router();
  const customerIn = async (req: Request): Promise<Customer> => found(await findCustomer(db, idParam(req)));

  router.get('/customers', async (req, res) => {
    const [q, show] = [queryText(req, 'q'), queryText(req, 'show')];
    const search = { text: q, optedInOnly: show === 'opted-in' };
    const paging = nearestPage(req, PAGE_SIZE, await countCustomers(db, search));
    res.render('admin/customers/list', {
      q,
      show,
      paging,
      customers: await listCustomers(db, search, paging),
    });
  });

  router.get('/customers/:id', async (req, res) => {
    const account = await customerIn(req);
    res.render('admin/customers/customer', {
      account,
      addresses: await listAddresses(db, account.id),
      reviews: await listReviewsBy(db, account),
      alerts: await listAlertsOf(db, account),
    });
  });

  router.post('/customers/:id/reset-password', async (req, res) => {
    const { id, email } = await customerIn(req);
    await offerReset(services, email, undefined);
    const route = config.smtpUrl
      ? 'It is on its way.'
      : 'No mail server is set, so pass it on from the outbox.';
    notify(res, 'success', `Wrote a password link for customer ${id}. ${route}`);
    res.redirect(303, `/admin/customers/${id}`);
  });

  router.get('/customers/:id/delete', async (req, res) => {
    const { id, name } = await customerIn(req);
    res.render('admin/confirm', {
      title: `Delete the account of ${name}?`,
      consequence:
        'Their addresses, cart, wish lists, reviews and stock alerts go with it. Their orders stay.',
      back: `/admin/customers/${id}`,
    });
  });

  router.post('/customers/:id/delete', async (req, res) => {
    const customer = await customerIn(req);
    await deleteAccount(db, customer);
    notify(res, 'success', `Deleted the account of customer ${customer.id}.`);
    res.redirect(303, '/admin/customers');
  });

  return router;
}
