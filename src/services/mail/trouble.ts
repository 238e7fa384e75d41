import type { Db } from '../../db/database.js';
import type { StoredMail } from '../../domain/mail/mail.js';
import { DAY, fromNow } from '../../platform/clock.js';
import { findUnwrittenMail } from '../../repositories/events/backlog.js';
import {
  countRefusedOrderMail,
  findHoldups,
  findTemplateError,
  type Holdup,
} from '../../repositories/mail/outbox.js';
import { findServerTrouble } from '../../repositories/mail/queue.js';
import { findStuckCampaign } from '../../repositories/promotions/campaigns.js';
import type { Services } from '../services.js';

/** What a page may promise about a message that is written now. */
export type MailOutlook = 'no-server' | 'delayed' | 'working';

export async function mailOutlook({ config, db }: Pick<Services, 'config' | 'db'>): Promise<MailOutlook> {
  if (!config.smtpUrl) return 'no-server';
  return (await findServerTrouble(db)).messages > 0 ? 'delayed' : 'working';
}

export interface MailTrouble {
  holdups: Holdup[];
  /** Messages about orders that were given up lately. */
  refused: number;
  unwritten: { count: number; failure: string } | undefined;
  campaign: { id: number; subject: string; failure: string } | undefined;
  standIn: Pick<StoredMail, 'template' | 'templateError'> | undefined;
}

/** All that the owner should know about why mail waits. `admin/outbox/trouble.njk` puts it into words. */
export async function findMailTrouble(db: Db): Promise<MailTrouble> {
  return {
    holdups: await findHoldups(db),
    refused: await countRefusedOrderMail(db, fromNow(db.clock, -3 * DAY)),
    unwritten: await findUnwrittenMail(db),
    campaign: await findStuckCampaign(db),
    standIn: await findTemplateError(db),
  };
}
