import type { Db } from '../../db/database.js';
import { hashToken, newToken } from '../../platform/tokens.js';
import { withQuery } from '../../platform/urls.js';
import { insertToken, type TokenOwner } from '../../repositories/customers/tokens.js';
import { type MailRequest, type MailServices, queueMail } from '../mail/queue.js';
import type { Services } from '../services.js';

export type AccountServices = MailServices & Pick<Services, 'db'>;

const CONFIRM = { purpose: 'confirm', page: '/account/confirm', hours: 48 } as const;
const RESET = { purpose: 'reset', page: '/account/reset-password', hours: 2 } as const;

/** By the name of the template in `views/mail/account/`. */
const LINKS = { confirm: CONFIRM, reset: RESET, 'already-registered': RESET };

/** The mail about one address keeps its order, and a mistake in the theme does not undo the change that it tells of. */
export async function mailAboutAccount(services: MailServices, tx: Db, request: MailRequest): Promise<void> {
  await queueMail(services, tx, { ...request, thread: `account ${request.to}`, orStandard: true });
}

/** Mails a single-use link. `next` is the page that its reader was on. */
export async function mailLink(
  services: MailServices,
  tx: Db,
  kind: keyof typeof LINKS,
  { next, ...owner }: TokenOwner & { next?: string | undefined },
): Promise<void> {
  const { purpose, page, hours } = LINKS[kind];
  const token = newToken();
  await insertToken(tx, { ...owner, purpose, hours, hash: hashToken(token) });
  await mailAboutAccount(services, tx, {
    to: owner.email,
    template: `account/${kind}`,
    values: { path: withQuery(page, { token, next }), hours },
    secret: true,
  });
}
