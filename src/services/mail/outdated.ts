import type { Db } from '../../db/database.js';
import type { StoredMail } from '../../domain/mail/mail.js';
import { readerOf, whyOutdated } from '../../domain/orders/mail.js';
import { hashToken } from '../../platform/tokens.js';
import { isOptedIn } from '../../repositories/customers/customers.js';
import { findToken } from '../../repositories/customers/tokens.js';
import { insertAlert, isVariantListed } from '../../repositories/inventory/stock-alerts.js';
import { readdressMail } from '../../repositories/mail/outbox.js';
import { markDropped } from '../../repositories/mail/queue.js';
import { findOrder } from '../../repositories/orders/orders.js';
import { findCredentials } from '../../repositories/staff/accounts.js';
import { staffAddress } from '../staff/addresses.js';
import { isMarketing } from './unsubscribe.js';

async function hasDeadLink(db: Db, { secret, plain }: StoredMail): Promise<boolean> {
  const token = secret && /[?&]token=([\w-]+)/.exec(plain)?.[1];
  if (!token) return false;
  const hash = hashToken(token);
  return !((await findToken(db, 'confirm', hash)) ?? (await findToken(db, 'reset', hash)));
}

async function reasonToDrop(tx: Db, mail: StoredMail): Promise<string | undefined> {
  const { template, recipient, orderId, alert } = mail;
  if (orderId !== null) return whyOutdated(template, await findOrder(tx, orderId));
  if (isMarketing(mail) && !(await isOptedIn(tx, recipient))) return 'The reader has opted out since.';
  if (await hasDeadLink(tx, mail)) return 'Its link has expired, or a later change has voided it.';
  if (template === 'fault' && (await findCredentials(tx, recipient))?.role !== 'owner')
    return 'The reader is no longer an owner.';
  if (alert && !(await isVariantListed(tx, alert.variantId))) return 'The product is no longer sold.';
  if (alert && (await insertAlert(tx, { ...alert, email: recipient })))
    return 'It has sold out again, so the reader is back on the list of those who wait for it.';
  return undefined;
}

/**
 * A message may have waited for days. This drops it if it is no longer true or wanted, and otherwise gives it
 * with the address of whoever does its reader's job today.
 */
export async function bringUpToDate(tx: Db, mail: StoredMail): Promise<StoredMail | undefined> {
  const reader = readerOf(mail.template);
  const recipient = reader && reader !== 'customer' ? await staffAddress(tx, reader) : mail.recipient;
  const reason = await reasonToDrop(tx, mail);
  if (reason || !recipient) {
    await markDropped(tx, mail.id, reason ?? `The ${reader} no longer has an e-mail address.`);
    return undefined;
  }
  if (recipient !== mail.recipient) await readdressMail(tx, [mail.template], recipient);
  return { ...mail, recipient };
}
