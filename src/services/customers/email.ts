import { type Db, violates } from '../../db/database.js';
import type { Customer } from '../../domain/customers/customer.js';
import type { Result } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { hashToken } from '../../platform/tokens.js';
import { message } from '../../platform/translation.js';
import { findCustomer, setEmail } from '../../repositories/customers/customers.js';
import { deleteTokensOf, takeToken } from '../../repositories/customers/tokens.js';
import { type AccountServices, mailAboutAccount, mailLink } from './links.js';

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
  await mailAboutAccount(services, tx, {
    to: customer.email,
    template: 'account/email-changed',
    values: { email },
  });
}

const TAKEN = failure('email-taken', message('This address cannot be used.'), 'email');

async function unlessTaken<Outcome>(change: Promise<Outcome>): Promise<Outcome | typeof TAKEN> {
  try {
    return await change;
  } catch (error) {
    if (violates(error, 'customers_email_key')) return TAKEN;
    throw error;
  }
}

/** The address changes when its link is opened, so only its reader can learn that it has an account already. */
export function changeEmail(
  services: AccountServices,
  customer: Customer,
  email: string,
): Promise<Result<{ linkSent: boolean }, 'email-taken'>> {
  return unlessTaken(
    services.db.transaction(async (tx) => {
      if (!services.config.smtpUrl) {
        await adoptEmail(services, tx, customer, { email, confirmed: false });
        return success({ linkSent: false });
      }
      // The last request may have gone to a mistyped address.
      await deleteTokensOf(tx, customer.id);
      await mailLink(services, tx, 'confirm', { customerId: customer.id, email });
      return success({ linkSent: true });
    }),
  );
}

export function confirmEmail(
  services: AccountServices,
  token: string,
): Promise<Result<void, 'link-spent' | 'email-taken'>> {
  return unlessTaken(
    services.db.transaction(async (tx) => {
      const owner = await takeToken(tx, 'confirm', hashToken(token));
      const customer = owner && (await findCustomer(tx, owner.customerId));
      if (!owner || !customer) return failure('link-spent', 'This link has been used or has expired.');
      await adoptEmail(services, tx, customer, { email: owner.email, confirmed: true });
      return success();
    }),
  );
}
