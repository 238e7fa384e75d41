import type { Database, Db } from '../../db/database.js';
import type { Customer, SignIn } from '../../domain/customers/customer.js';
import { checkPassword, hashPassword } from '../../platform/passwords.js';
import type { Failure, Result, Success } from '../../platform/result.js';
import { failure, success } from '../../platform/result.js';
import { hashToken } from '../../platform/tokens.js';
import { message } from '../../platform/translation.js';
import {
  type Credentials,
  findCredentials,
  setEmail,
  setPasswordHash,
} from '../../repositories/customers/customers.js';
import { deleteTokensOf, takeToken } from '../../repositories/customers/tokens.js';
import type { Throttled } from '../system/throttle.js';
import { limitGuesses } from '../system/throttle.js';
import { accountLimits } from './limits.js';
import { type AccountServices, mailAboutAccount, mailLink } from './links.js';

/** A job, so that the reply to the form takes as long for a stranger's address as for a customer's. */
export const OFFER_RESET = 'offer-password-reset';

const WRONG_PASSWORD = failure('wrong-password', message('This is not your password.'));

export interface PasswordGuess {
  email: string;
  password: string;
  network: string;
}

async function findByPassword(
  { db, config }: AccountServices,
  { email, password }: PasswordGuess,
): Promise<Credentials | undefined> {
  const credentials = await findCredentials(db, email);
  return (await checkPassword(password, credentials?.passwordHash, config.passwordCost))
    ? credentials
    : undefined;
}

async function limited<Outcome extends Result<unknown>>(
  db: Database,
  { email, network }: PasswordGuess,
  check: () => Promise<Outcome>,
): Promise<Outcome | Throttled> {
  const { passwords, networkPasswords } = accountLimits(db);
  const checked = await limitGuesses(
    [
      [networkPasswords, network],
      [passwords, email],
    ],
    check,
  );
  if (checked.ok) await passwords.forget(email);
  return checked;
}

/** For a customer who is signed in already. */
export function confirmPassword(
  services: AccountServices,
  guess: PasswordGuess,
): Promise<Success<void> | typeof WRONG_PASSWORD | Throttled> {
  return limited(services.db, guess, async () =>
    (await findByPassword(services, guess)) ? success() : WRONG_PASSWORD,
  );
}

/**
 * With a mail server, an unconfirmed account is sent its link again. It fails and counts as a wrong password does,
 * or registering an address and then signing in would show whether it was new.
 */
export function authenticate(
  services: AccountServices,
  guess: PasswordGuess,
  next: string | undefined,
): Promise<Success<Credentials> | Failure<'not-signed-in'> | Throttled> {
  const { db, config } = services;
  const refusal = failure(
    'not-signed-in',
    config.smtpUrl
      ? message(
          'The e-mail address or password is not right, or you have yet to open the link that confirms your address.',
        )
      : message('The e-mail address or password is not right.'),
  );
  return limited(db, guess, async () => {
    const customer = await findByPassword(services, guess);
    if (!customer) return refusal;
    if (customer.confirmed || !config.smtpUrl) return success(customer);
    // Counted apart from the other mail to this address, whose limit a stranger can watch.
    if ((await accountLimits(db).mail.attempt(`again ${guess.email}`)) === 0) {
      await db.transaction((tx) =>
        mailLink(services, tx, 'confirm', { customerId: customer.id, email: guess.email, next }),
      );
    }
    return refusal;
  });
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
  await mailAboutAccount(services, tx, { to: email, template: 'account/password-changed', values: {} });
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
