import type { Db } from '../../db/database.js';
import { type StaffReader, templatesFor } from '../../domain/orders/mail.js';
import { orderSettings } from '../../domain/orders/settings.js';
import { shopSettings } from '../../domain/settings/shop.js';
import type { Staff } from '../../domain/staff.js';
import { readdressMail } from '../../repositories/mail/outbox.js';
import { loadSection, saveSettings } from '../../repositories/settings/settings.js';
import { listStaff } from '../../repositories/staff/accounts.js';

function isSame(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

async function firstOwnersAddress(db: Db): Promise<string | undefined> {
  return (await listStaff(db)).find(({ role }) => role === 'owner')?.email;
}

/** Where orders' mail for staff goes. It reads what is stored, since an account may have gone a moment ago. */
export async function staffAddress(db: Db, reader: StaffReader): Promise<string | undefined> {
  const supplier = reader === 'supplier' && (await loadSection(db, orderSettings)).supplierEmail;
  return supplier || (await loadSection(db, shopSettings)).email || firstOwnersAddress(db);
}

/** Brings the waiting mail into line with the accounts and settings, so the outbox shows where it will go. */
export async function readdressStaffMail(tx: Db): Promise<void> {
  for (const reader of ['supplier', 'owner'] as const) {
    const address = await staffAddress(tx, reader);
    if (address) await readdressMail(tx, templatesFor(reader), address);
  }
}

/** The supplier's mail follows the account whose address it went to. Call this once the account has changed or gone. */
export async function followAccount(tx: Db, former: Staff, email: string | undefined): Promise<void> {
  const { supplierEmail } = await loadSection(tx, orderSettings);
  if (isSame(supplierEmail, former.email))
    await saveSettings(tx, orderSettings, { supplierEmail: email ?? '' });
  // An empty setting means the shop's own address, which may be this supplier's too.
  const isStillTheirs = isSame((await staffAddress(tx, 'supplier')) ?? '', former.email);
  if (!email && former.role === 'supplier' && isStillTheirs)
    await saveSettings(tx, orderSettings, { supplierEmail: (await firstOwnersAddress(tx)) ?? '' });
  await readdressStaffMail(tx);
}
