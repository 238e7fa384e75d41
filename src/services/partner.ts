import type { Db } from '../db/database.js';
import { ITEM_LIFE_MS, partnerSettings, searchOf } from '../domain/partner.js';
import type { SearchAmazon } from '../integrations/partner/amazon.js';
import { fromNow } from '../platform/clock.js';
import { dropStalePartnerFeed, notePartnerProblem, savePartnerFeed } from '../repositories/partner.js';
import { queueJob } from '../repositories/system/jobs.js';
import type { Services } from './services.js';

export const REFRESH_PARTNER = 'refresh-partner';

/** One queue holds every refresh, scheduled or asked for, so that two never call Amazon at once. */
export function queuePartnerRefresh(db: Db): Promise<void> {
  return queueJob(db, REFRESH_PARTNER, {}, { jobKey: REFRESH_PARTNER, queueName: 'partner', maxAttempts: 3 });
}

/** `searchAmazon` is missing when there are no credentials. Old items are deleted all the same. */
export async function refreshPartner(
  { db, settings, log }: Pick<Services, 'db' | 'settings' | 'log'>,
  searchAmazon: SearchAmazon | undefined,
): Promise<void> {
  const partner = settings.read(partnerSettings);
  const search = searchOf(partner);
  await dropStalePartnerFeed(db, search, fromNow(db.clock, -ITEM_LIFE_MS));
  if (!partner.enabled || !searchAmazon) return;

  const result = await searchAmazon(search);
  if ('items' in result) return savePartnerFeed(db, search, result.items);
  log.warn({ problem: result.problem }, 'The partner department was not refreshed');
  await notePartnerProblem(db, search, result.problem);
}
