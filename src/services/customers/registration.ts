import { hashPassword } from '../../platform/passwords.js';
import { findCredentials, insertCustomer } from '../../repositories/customers/customers.js';
import { type AccountServices, mailLink } from './links.js';

export interface Registration {
  name: string;
  email: string;
  password: string;
  marketingOptIn: boolean;
}

/**
 * Does equal work whether or not the address has an account, and tells only its mailbox which it was.
 * An existing account is never overwritten, confirmed or not: its rightful owner takes it by the mailed link.
 */
export async function register(
  services: AccountServices,
  { password, ...details }: Registration,
  next: string | undefined,
): Promise<void> {
  const { email } = details;
  const passwordHash = await hashPassword(password, services.config.passwordCost);
  await services.db.transaction(async (tx) => {
    const added = await insertCustomer(tx, { ...details, passwordHash });
    const customer = added ?? (await findCredentials(tx, email));
    if (!customer) return;
    await mailLink(services, tx, added ? 'confirm' : 'already-registered', {
      customerId: customer.id,
      email,
      next,
    });
  });
}
