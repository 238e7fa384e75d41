import { type Request, type Response, Router } from 'express';
import { forBuyer, type Order, orderPath } from '../domain/orders/order.js';
import { offlinePaymentSettings } from '../domain/payments/settings.js';
import { HOUR, MINUTE, timeSince } from '../platform/clock.js';
import { paging } from '../platform/paging.js';
import { findCustomer } from '../repositories/customers/customers.js';
import { countCustomerOrders, findCustomerOrders } from '../repositories/orders/customer-orders.js';
import { findLinesOfOrders, findOrderByToken } from '../repositories/orders/orders.js';
import { findOrderedGifts } from '../repositories/orders/wishes.js';
import { buyerView } from '../services/orders/buyer-view.js';
import { withdrawOrder } from '../services/orders/cancel.js';
import { receiptState } from '../services/orders/mail.js';
import type { OrderServices } from '../services/orders/services.js';
import { gatewaysFor } from '../services/payments/methods.js';
import { signedCookie } from '../web/auth/cookies.js';
import { currentCustomer, requireCustomer, requiredCustomer } from '../web/auth/customer.js';
import { requireToken } from '../web/auth/forgery.js';
import { formOf } from '../web/forms/form.js';
import { pageNumber, parseId } from '../web/forms/request.js';
import { found } from '../web/rendering/http-error.js';
import { notify } from '../web/rendering/notices.js';
import { amendDraft } from './checkout/draft.js';
import { handOver, offerGateways } from './payments/handover.js';

const ORDERS_PER_PAGE = 10;
const RECHECK_SECONDS = 5;
const SEEN_BY = { cookie: 'order_seen_by', lastsMs: 12 * HOUR };

/** An order's link is its key: whoever has it may see the order, pay for it, or withdraw it while unpaid. */
export function ordersRouter(services: OrderServices): Router {
  const { db, settings } = services;
  const router = Router();

  async function linkedOrder(req: Request): Promise<Order> {
    return found(await findOrderByToken(db, String(req.params.token)));
  }

  /**
   * Back would open the link again after a sign-out. So a browser in which a customer has seen their order
   * remembers that for the order's address alone, and shows it only while somebody is signed in.
   */
  async function isLockedBySignOut(req: Request, res: Response, order: Order): Promise<boolean> {
    const customer = currentCustomer(res);
    if (!customer) {
      const seenBy = parseId(req.signedCookies[SEEN_BY.cookie]);
      return seenBy !== undefined && (await findCustomer(db, seenBy)) !== undefined;
    }
    if (order.customerId === customer.id || order.email === customer.email) {
      const scope = { path: orderPath(order), maxAge: SEEN_BY.lastsMs };
      res.cookie(SEEN_BY.cookie, String(customer.id), { ...signedCookie(req), ...scope });
    }
    return false;
  }

  router.get('/orders/:token', async (req, res, next) => {
    const order = await linkedOrder(req);
    if (await isLockedBySignOut(req, res, order)) return requireCustomer(req, res, next);
    const view = await buyerView(db, order);
    const isUnpaid = order.status === 'awaiting_payment';
    if (isUnpaid && view.payment.standing === 'checking') res.set('Refresh', String(RECHECK_SECONDS));
    res.set('Cache-Control', 'no-store').render('orders/show', {
      ...view,
      receipt: await receiptState(services, order),
      form: formOf({ gateway: view.payment.gateway }),
      gateways: offerGateways(res, isUnpaid ? gatewaysFor(services, order) : []),
      changedGifts: isUnpaid
        ? (await findOrderedGifts(db, order.id)).filter(
            ({ chosenGift, gift }) => gift?.destination !== chosenGift.destination,
          )
        : [],
      returnsToCart: order.cartId !== null,
      minutesLeft: Math.max(1, Math.round(-timeSince(db.clock, order.expiresAt) / MINUTE)),
      bankDetails: settings.read(offlinePaymentSettings).bankDetails,
    });
  });

  router.post('/orders/:token/pay', requireToken, async (req, res) => {
    await handOver(services, res, await linkedOrder(req), String(req.body.gateway));
  });

  router.post('/orders/:token/withdraw', requireToken, async (req, res) => {
    const order = await linkedOrder(req);
    const { t } = settings.locale;
    const withdrawn = await withdrawOrder(db, order.id);
    if (!withdrawn.ok) {
      notify(res, 'error', t(withdrawn.message));
      return res.redirect(303, orderPath(order));
    }
    const { email, buyerName, address, discountCode, note } = forBuyer(order);
    await amendDraft(db, res, { email, buyerName, discountCode, note, ...(address && { address }) });
    notify(res, 'success', t('Order {number} was cancelled.', { number: order.id }));
    res.redirect(303, order.cartId === null ? orderPath(order) : '/cart');
  });

  router.get('/account/orders', requireCustomer, async (req, res) => {
    const { id } = requiredCustomer(res);
    const pages = paging(pageNumber(req), ORDERS_PER_PAGE, await countCustomerOrders(db, id));
    const stored = await findCustomerOrders(db, id, { limit: pages.pageSize, offset: pages.offset });
    const ids = stored.map((order) => order.id);
    const lines = await findLinesOfOrders(db, ids);
    const orders = stored.map((order) => ({
      ...forBuyer(order),
      lines: lines.filter(({ orderId }) => orderId === order.id),
    }));
    res.render('orders/history', { orders, paging: pages });
  });

  return router;
}
