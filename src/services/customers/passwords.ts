import type { Db } from '../../db/database.js';
import type { Customer, SignIn } from '../../domain/customers/customer.js';
import { checkPassword, hashPassword } from '../../platform/passwords.js';
import { hashToken } from '../../platform/tokens.js';
import {
  type Credentials,
  findCredentials,
  setEmail,
  setPasswordHash,
} from '../../repositories/customers/customers.js';
import { deleteTokensOf, takeToken } from '../../repositories/customers/tokens.js';
import { queueMail } from '../mail/queue.js';
import { type AccountServices, mailLink } from './links.js';

/** A job, so that the reply to the form takes as long for a stranger's address as for a customer's. */
export const OFFER_RESET = 'offer-password-reset';

export async function authenticate(
  { db, config }: AccountServices,
  email: string,
  password: string,
): Promise<Credentials | undefined> {
  const credentials = await findCredentials(db, email);
  return (await checkPassword(password, credentials?.passwordHash, config.passwordCost))
    ? credentials
    : undefined;
}

export async function offerReset(
  services: AccountServices,
  email: string,
  next: string | undefined,
): Promise<void> {
  await services.db.transaction(async (tx) => {
    const customer = await findCredentials(tx, email);
    if (customer)
      await mailLink(services, tx, 'reset', { customerId: customer.id, email: customer.email, next });
  });
}

/** Ends every sign-in and voids every mailed link, since whoever knew the old password could have made them. */
async function replacePassword(
  services: AccountServices,
  tx: Db,
  { id, email }: Pick<Customer, 'id' | 'email'>,
  hash: string,
): Promise<SignIn> {
  const signIn = await setPasswordHash(tx, id, hash);
  await deleteTokensOf(tx, id);
  await queueMail(services, tx, { to: email, template: 'account/password-changed', values: {} });
  return signIn;
}

export async function changePassword(
  services: AccountServices,
  customer: Customer,
  password: string,
): Promise<SignIn> {
  const hash = await hashPassword(password, services.config.passwordCost);
  return services.db.transaction((tx) => replacePassword(services, tx, customer, hash));
}

/** Undefined when the link is spent. Opening it proves the address, so it also confirms the account. */
export async function resetPassword(
  services: AccountServices,
  token: string,
  password: string,
): Promise<SignIn | undefined> {
  const hash = await hashPassword(password, services.config.passwordCost);
  return services.db.transaction(async (tx) => {
    const owner = await takeToken(tx, 'reset', hashToken(token));
    if (!owner) return undefined;
    await setEmail(tx, owner.customerId, owner.email, true);
    return replacePassword(services, tx, { id: owner.customerId, email: owner.email }, hash);
  });
}
