import { type Request, Router } from 'express';
import type { Customer } from '../../domain/customers/customer.js';
import { listAddresses } from '../../repositories/customers/addresses.js';
import { countCustomers, findCustomer, listCustomers } from '../../repositories/customers/customers.js';
import { listAlertsOf } from '../../repositories/inventory/stock-alerts.js';
import { listReviewsBy } from '../../repositories/reviews/reviews.js';
import { offerReset } from '../../services/customers/passwords.js';
import { deleteAccount } from '../../services/customers/personal-data.js';
import { type MailOutlook, mailOutlook } from '../../services/mail/trouble.js';
import type { Services } from '../../services/services.js';
import { idParam, queryText } from '../../web/forms/request.js';
import { found } from '../../web/rendering/http-error.js';
import { nearestPage } from '../../web/rendering/nearest-page.js';
import { notify } from '../../web/rendering/notices.js';
import type { Screen } from './screen.js';

const PAGE_SIZE = 50;

/** Notices name a customer by number, as they are kept in the activity log after the account has gone. */
const LINK_ROUTES: Record<MailOutlook, string> = {
  working: 'It is queued, and the outbox shows when it has gone.',
  delayed: 'The mail server is not taking mail, so it waits in the outbox.',
  'no-server': 'No mail server is set, so pass it on from the outbox.',
};

function customersAdminRouter(services: Services): Router {
  const { db } = services;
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
    const route = LINK_ROUTES[await mailOutlook(services)];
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

export const customersScreen: Screen = {
  paths: ['/customers'],
  permission: 'customers',
  menu: { group: 'Sales', label: 'Customers' },
  routers: [customersAdminRouter],
};
