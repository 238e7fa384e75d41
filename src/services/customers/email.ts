import { type Db, violates } from '../../db/database.js';
import type { Customer } from '../../domain/customers/customer.js';
import { hashToken } from '../../platform/tokens.js';
import { findCustomer, setEmail } from '../../repositories/customers/customers.js';
import { deleteTokensOf, takeToken } from '../../repositories/customers/tokens.js';
import { queueMail } from '../mail/queue.js';
import { type AccountServices, mailLink } from './links.js';

/** Links that went to the former address stop working, and that address is told. */
async function adoptEmail(
  services: AccountServices,
  tx: Db,
  customer: Customer,
  { email, confirmed }: Pick<Customer, 'email' | 'confirmed'>,
): Promise<void> {
  await setEmail(tx, customer.id, email, confirmed);
  await deleteTokensOf(tx, customer.id);
  if (email === customer.email) return;
  await queueMail(services, tx, { to: customer.email, template: 'account/email-changed', values: { email } });
}

async function unlessTaken<Outcome>(change: Promise<Outcome>): Promise<Outcome | 'taken'> {
  try {
    return await change;
  } catch (error) {
    if (violates(error, 'customers_email_key')) return 'taken';
    throw error;
  }
}

/** The address changes when its link is opened, so only its reader can learn that it has an account already. */
export function changeEmail(
  services: AccountServices,
  customer: Customer,
  email: string,
): Promise<'link-sent' | 'changed' | 'taken'> {
  return unlessTaken(
    services.db.transaction(async (tx) => {
      if (!services.config.smtpUrl) {
        await adoptEmail(services, tx, customer, { email, confirmed: false });
        return 'changed';
      }
      // The last request may have gone to a mistyped address.
      await deleteTokensOf(tx, customer.id);
      await mailLink(services, tx, 'confirm', { customerId: customer.id, email });
      return 'link-sent';
    }),
  );
}

export function confirmEmail(
  services: AccountServices,
  token: string,
): Promise<'confirmed' | 'expired' | 'taken'> {
  return unlessTaken(
    services.db.transaction(async (tx) => {
      const holder = await takeToken(tx, 'confirm', hashToken(token));
      const customer = holder && (await findCustomer(tx, holder.customerId));
      if (!holder || !customer) return 'expired';
      await adoptEmail(services, tx, customer, { email: holder.email, confirmed: true });
      return 'confirmed';
    }),
  );
}
