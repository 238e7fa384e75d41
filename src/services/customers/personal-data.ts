import type { Database, Db } from '../../db/database.js';
import type { Customer } from '../../domain/customers/customer.js';
import { listAddresses } from '../../repositories/customers/addresses.js';
import { deleteCustomer } from '../../repositories/customers/customers.js';
import { deleteAlertsOf, listAlertsOf } from '../../repositories/inventory/stock-alerts.js';
import { deleteMailTo } from '../../repositories/mail/outbox.js';
import { deleteReviewsBy, listReviewsBy } from '../../repositories/reviews/reviews.js';
import { customerOrderData } from '../orders/buyer-view.js';
import { shoppingData } from './shopping-data.js';

/** All that the shop holds about a customer, for them to download. */
export async function personalData(db: Db, customer: Customer): Promise<object> {
  const reviews = await listReviewsBy(db, customer);
  const alerts = await listAlertsOf(db, customer);
  return {
    account: customer,
    addresses: await listAddresses(db, customer.id),
    orders: await customerOrderData(db, customer.id),
    ...(await shoppingData(db, customer.id)),
    reviews: reviews.map(({ subjectName, authorName, rating, body, status, reply, createdAt }) => ({
      about: subjectName,
      authorName,
      rating,
      body,
      status,
      reply,
      createdAt,
    })),
    stockAlerts: alerts.map(({ name, options, createdAt }) => ({ product: name, options, createdAt })),
  };
}

/** Foreign keys take the rest with the customer's row, but for orders, which stay as the shop's records. */
export function deleteAccount(db: Database, customer: Customer): Promise<void> {
  return db.transaction(async (tx) => {
    await deleteReviewsBy(tx, customer);
    await deleteAlertsOf(tx, customer);
    await deleteMailTo(tx, customer);
    await deleteCustomer(tx, customer.id);
  });
}
